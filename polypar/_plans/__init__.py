"""A request and a plan for each operation, shared by the command line and the functions."""
