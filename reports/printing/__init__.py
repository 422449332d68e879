"""Reports as printed pages. `frame` is what every kind shares."""
