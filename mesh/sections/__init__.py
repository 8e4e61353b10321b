"""Transverse sections of a gear's teeth, and the solid that they stack into."""
