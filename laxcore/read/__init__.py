"""From text, files and Python objects to a draft. No input is evaluated as code."""
