"""Exact algebra, written once over the backend protocol. Private: see `laxcore.plugin`."""
