"""Users' tables: what is certain is read, and the rest is refused by name."""
