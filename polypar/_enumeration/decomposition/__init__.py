"""Recursive adjacency decomposition (Christof and Reinelt; Bremner, Dutour Sikiric, Schuermann).

A cone's extreme rays are the facets of the cone that its rows generate, so the rows are called
points here, and a face is the bit set of its points. One facet of each orbit is expanded: its
ridges lead to the facets beyond. A facet that is too hard for that becomes a problem of its own.
"""
