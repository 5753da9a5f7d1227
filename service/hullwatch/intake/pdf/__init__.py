"""From what is drawn on the page of a PDF to rows of cells."""
