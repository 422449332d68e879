"""The status page, on which nothing fails unseen. Each app adds what it watches in a `status` module."""
