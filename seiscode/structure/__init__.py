"""What resists: storey springs, placed springs and plane frames. Each gives a LateralModel."""
