"""The commands that work on one case, and the steps that they share."""
