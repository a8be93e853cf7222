"""The site folder, archives, shared pages, the preview and new projects."""
