"""Two gears in contact, without load."""
