"""Pages and rules that need both samples and their tests."""
