"""The sizes of a pair, and its contact without load."""
