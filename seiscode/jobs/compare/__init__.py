"""One building under several codes."""
