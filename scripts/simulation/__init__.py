"""A cluster simulated around the real master. docs/clusters.md states the model."""
