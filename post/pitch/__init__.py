"""The search for the worst pairing of teeth with pitch errors."""
