"""What each page shows, worked out so that its template holds only markup and wording."""
