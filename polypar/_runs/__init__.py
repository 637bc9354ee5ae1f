"""Runs that write their rows out: outputs, checkpoints, resuming and forecasts."""
