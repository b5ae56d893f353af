"""A calculator's sheet as a document, a workbook and JSON."""
