"""Text, CSV, units, JSON and output folders."""
