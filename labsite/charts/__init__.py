"""A chart is described once, then drawn by Plotly on screen and as plain SVG in print."""
