"""Runs searches on threads or MPI ranks. It knows no geometry."""
