"""A content folder as a whole: its theme, methodologies and projects, and the checking of them all."""
