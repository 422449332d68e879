"""A series of readings from a data logger or a spreadsheet, pasted or uploaded into one row of a sheet."""
