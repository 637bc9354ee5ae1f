"""Independent answers and ways to run polypar, shared by the tests."""
