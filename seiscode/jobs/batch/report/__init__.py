"""A batch's summary."""
