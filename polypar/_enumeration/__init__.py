"""Vertex and facet enumeration."""
