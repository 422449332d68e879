"""What every method is built from. docs/adding-a-method.md shows how the parts fit."""
