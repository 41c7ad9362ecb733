"""The sumcheck, whose summand is compiled as a constraint is, but summed over tables.

A `summand` is a tree over tables and scalars. `rounds` makes the kernel programs of a round from
its graph, and `prover` runs them. There are no cosets, batches or executors here.
"""
