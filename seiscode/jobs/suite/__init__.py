"""Records for design: a suite selected and scaled, or matched, to a target spectrum."""
