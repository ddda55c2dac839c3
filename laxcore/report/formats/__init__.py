"""From a report to text, LaTeX, TOML and scripts."""
