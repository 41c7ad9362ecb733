"""KZG commitments: the set-up, and the check of its powers."""
