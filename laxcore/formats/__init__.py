"""Readers and writers. Private: they are reached through the read and write hooks."""
