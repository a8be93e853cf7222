"""Steps: what one is, how a formula becomes one, and how it is ordered and written out."""
