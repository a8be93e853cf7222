"""Whether an archive is what it says it is: its checksums, its signature, and a new calculation of it."""
