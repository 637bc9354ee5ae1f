"""Pictures of polyhedra, and OFF files."""
