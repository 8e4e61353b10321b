"""Root stress in one tooth, and in a thin-rim planet, by methods that need no mate."""
