"""From solved stresses and a duty to damage and safety factors."""
