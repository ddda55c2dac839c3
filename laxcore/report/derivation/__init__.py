"""What the report of check, derive, verify and discover says, in words and in JSON."""
