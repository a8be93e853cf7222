"""What a verifier asks of one period, and the answers to it."""
