"""Reports on selected and matched records, and the records as files."""
