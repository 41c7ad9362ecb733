"""Prime fields, and how arguments, bytes and seeds become their elements."""
