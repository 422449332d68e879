"""What `python3 run.py test` runs. Not part of the installed package."""
