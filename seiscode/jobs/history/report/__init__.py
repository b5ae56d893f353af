"""Time histories and pushovers as JSON, reports and terminal text."""
