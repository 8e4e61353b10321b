"""A file for each command that works on one case."""
