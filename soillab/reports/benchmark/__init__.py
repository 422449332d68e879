"""`soillab bench`: each figure beside its baseline, on a made-up laboratory. docs/speed.md gives the methods."""
