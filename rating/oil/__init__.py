"""A lubricated pair: its loss, scuffing and micropitting."""
