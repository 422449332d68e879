"""The REST API. Its operations only translate: every rule is in the services that the pages call too."""
