"""The guide and the manual of docs/, served by the product itself, so that they need no internet."""
