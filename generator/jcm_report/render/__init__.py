"""Reports to HTML, PDF, workbook and terminal text."""
