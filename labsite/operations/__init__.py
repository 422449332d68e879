"""Keeping the data for years: guards, verification, backups and upgrades."""
