"""The executor that runs a job on Dask. It is imported only once there is a lazy column.

`scheduler` builds the tasks on the client, from the batches that `plan` fits to the `workers`.
`memory` says what each task takes. `placement` keeps it off the workers that have less, and
`reservations` makes room for it on the worker that runs it.
`shipping` says how nodes, columns and totals travel, and `loaders` which columns need not.
`futures` and `arrays` deal with those two sources of a column.
"""
