"""A checked case as the objects that the lower folders work on."""
