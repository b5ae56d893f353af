"""Shaking a building with ground records, and pushing it over."""
