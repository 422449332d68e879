"""The summary table: built once as printed cells, from which the screen and the PDF both draw."""
