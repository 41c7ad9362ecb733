"""The curves that have names, the public types of their points, and those points as bytes."""
