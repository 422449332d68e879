"""Sample lists and AGS4 files: `reading` needs no database, `services` saves what it read."""
