"""The calls that proof systems make, and the checks of their arguments.

They translate between the public types and `zkpoly._compiler`, which does the computing.
"""
