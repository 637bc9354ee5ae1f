"""Side-by-side measurements. Each suite prints one Markdown table."""
