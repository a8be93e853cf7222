"""Results to HTML, PDF, workbook and JSON."""
