"""Commands that give documents out: `build`, `seal` and `share`."""
