"""What the positions of a mesh cycle say together, and how far it can be trusted."""
