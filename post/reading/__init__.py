"""One solved position, read into pressures and fillet stresses."""
