"""Readers and writers. They are reached through the read and write hooks."""
