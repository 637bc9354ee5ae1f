"""The names that `--method` takes. They stand apart so that parsing flags imports no algorithm."""

VERTICES = ("auto", "reverse-search", "double-description", "hull", "qhull")
FACETS = (*VERTICES, "edges")
ARRANGEMENT = ("auto", "criss-cross")
APPROXIMATE = ("auto", "subset", "inherited", "evaluated")
VOLUME = ("auto", "triangulation", "lawrence")
PROJECT = ("auto", "esp", "ray-shooting", "fourier-motzkin", "vertices")
