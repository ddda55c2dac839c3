"""Changes of variables after which a system is simpler."""
