"""What a run needs besides mathematics: options, settings, plugins and worker processes."""
