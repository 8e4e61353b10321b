"""Shafts, the gears that they carry, and how a train of them turns."""
