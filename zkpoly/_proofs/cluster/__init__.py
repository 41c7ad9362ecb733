"""Expressions whose columns are lazy. Each batch of constraints becomes one task for Dask."""
