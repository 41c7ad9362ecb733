"""What proof systems ask for: constraints, quotients and openings."""
