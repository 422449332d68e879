"""`soillab bench`: each figure beside its baseline, on a made-up laboratory. See docs/running/speed.md."""
