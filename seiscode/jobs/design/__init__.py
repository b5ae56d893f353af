"""One building under its code: its checks, report and workbook, and its input file."""
