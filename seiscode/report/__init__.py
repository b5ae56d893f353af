"""The document, its printers and the figures. Nothing here is about any one job."""
