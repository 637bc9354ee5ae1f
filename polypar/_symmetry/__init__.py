"""The affine symmetries of a polyhedron, as permutations of its rows: guessed, then proved."""
