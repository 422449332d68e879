"""A made-up laboratory, loaded through the same services as real work."""
