"""The calculators, and the parts that several of them share."""
