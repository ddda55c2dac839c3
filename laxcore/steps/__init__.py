"""The default implementation of each step of the method, one file a step. Private."""
