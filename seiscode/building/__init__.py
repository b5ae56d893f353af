"""The validated description of a building, and what it weighs."""
