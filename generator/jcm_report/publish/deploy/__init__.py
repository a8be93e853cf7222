"""`deploy`: builds the site, and pushes it to a branch that a host serves."""
