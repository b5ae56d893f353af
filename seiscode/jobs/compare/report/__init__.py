"""The report on one building under several codes."""
