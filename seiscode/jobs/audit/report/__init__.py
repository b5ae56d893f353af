"""The report of an audit of another program's model."""
