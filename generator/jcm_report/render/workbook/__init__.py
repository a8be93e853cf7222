"""workbook.xlsx: our layout of the monitoring sheets, in which every calculated cell is a live formula."""
