"""The results workbook: input sheets, formulas that follow them, and the rest as run."""
