"""What every request and page has in common."""
