"""A package for each thing that a user asks for: its options, run, result and report."""
