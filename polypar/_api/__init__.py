"""The public functions and classes: prepare, pick a method, run, collect."""
