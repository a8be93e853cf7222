"""What makes PDFs: WeasyPrint, or a browser where Pango cannot be loaded. `render/pdf.py` chooses."""
