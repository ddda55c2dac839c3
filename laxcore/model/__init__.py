"""The system, the Lax pair, and the records that one step hands to the next."""
