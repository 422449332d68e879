"""Starting the server, and keeping its background worker alive."""
