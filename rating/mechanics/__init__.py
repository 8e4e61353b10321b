"""Elasticity and statics that no standard owns: Hertz's contact, beams and plates."""
