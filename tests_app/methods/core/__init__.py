"""What every method is built from. docs/developers/adding-a-method.md shows how the parts fit."""
