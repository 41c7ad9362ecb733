"""The functions of `zkpoly.series`."""
