"""Reading, checking and generating files of test vectors. docs/vectors.md has the format."""
