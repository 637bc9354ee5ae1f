"""Exact linear algebra and linear programming on integer rows."""
