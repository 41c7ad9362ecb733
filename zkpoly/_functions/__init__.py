"""The functions of `zkpoly.ring`, `zkpoly.sequences` and `zkpoly.series`."""
