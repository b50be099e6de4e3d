"""From the bytes of a text file or a workbook to a table of cells with a header."""
