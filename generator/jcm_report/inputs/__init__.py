"""A project folder to typed values that remember where they came from."""
