"""The report that check, derive and verify share: its attributes, its words and its JSON."""
