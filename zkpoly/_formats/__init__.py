"""The files that zkpoly reads and writes."""
