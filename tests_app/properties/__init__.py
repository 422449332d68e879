"""What a sample's tests say together: its properties, its names, cross-checks, and its place in its layer."""
