"""The executor that runs a job on Dask. It is imported only when a call has a lazy column.

`scheduler` builds the tasks on the client, from the batches that `plan` fits to the `workers`.
`shipping` says how nodes, columns and totals travel, and `loaders` which columns need not.
"""
