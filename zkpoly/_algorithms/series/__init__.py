"""Power series, by Newton's iteration."""
