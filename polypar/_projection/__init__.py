"""Shadows of polyhedra under affine maps."""
