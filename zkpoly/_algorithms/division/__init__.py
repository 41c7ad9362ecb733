"""Division with remainder, and greatest common divisors."""
