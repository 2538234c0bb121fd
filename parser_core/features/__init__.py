"""Feature structures: as written (`values`), packed for speed, and traced for explaining."""
