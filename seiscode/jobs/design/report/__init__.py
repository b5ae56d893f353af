"""What the design report says, section by section."""
