"""The `polypar` command."""
