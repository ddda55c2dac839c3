"""Hooks, plugins, settings, the session, the order of the steps, and worker processes."""
