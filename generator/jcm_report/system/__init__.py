"""What the product asks of the computer: safe writing, a cache and worker processes."""
