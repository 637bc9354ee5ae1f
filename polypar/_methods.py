"""The names that `--method` takes. They stand apart so that parsing flags imports no algorithm."""

VERTICES = ("auto", "reverse-search", "double-description", "qhull")
FACETS = (*VERTICES, "edges")
ARRANGEMENT = ("auto", "criss-cross")
APPROXIMATE = ("auto", "inherited", "evaluated")
VOLUME = ("auto", "triangulation", "lawrence")
PROJECT = ("auto", "esp", "ray-shooting", "fourier-motzkin", "vertices")
