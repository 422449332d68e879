"""Each layer's standard and design values (TCVN 9362, Annex A), worked from the summary table."""
