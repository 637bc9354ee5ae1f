"""Checks a result against its input, with python-flint and none of the enumerators' code."""
