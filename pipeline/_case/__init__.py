"""A case: its keys, its loading, its messages, and the objects that it stands for."""
