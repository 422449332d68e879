"""Every write to a test record. Each reads the record afresh, and returns it as saved."""
