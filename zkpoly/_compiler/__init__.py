"""The constraint compiler: from a formula over columns to programs that the kernel runs.

It works on the kernel's arrays, and knows no public type. An expression takes this way:

1. `nodes`: Arithmetic on columns computes nothing. It builds a tree of typed nodes, whose leaves
   read the `columns`.
2. `graph`: The trees of one call are simplified into a graph that has each distinct value once.
   `selectors` then merges the constraints that each concern only a few rows.
3. `jobs`: The call becomes a job, which says what is to be computed from the graph's outputs.
4. `batches`: The outputs are cut into batches that each read few columns, to bound the memory.
5. An executor has the job work through each batch, and adds up the results. `serial` does so in
   this process, and `zkpoly._cluster` on Dask.
6. Within a batch, `evaluate` and `cosets` do the mathematics, the latter with `levels` and `top`.
   Then `programs` turns nodes into kernel programs.

The summand of a sumcheck takes the first two steps. Then `rounds` makes its programs, which
`prover` runs. Whatever evaluates nodes, in any sense, does so through `interpret`.

These words have one meaning each:

    column      a polynomial that a formula reads
    node        one operation in a tree or a graph
    term        a node with a weight, as an operand of a sum
    constraint  an output that must be zero on the domain
    part        an output, or some of its terms if it reads too many columns for one batch
    batch       the parts that are computed together
    group       batches whose results belong together, such as those of one split constraint
    bundle      constraints on different rows, which are summed into one
    stage       a node that one program stores, so that later ones can load it
    domain      the `Coset` whose points are the rows; programs see them in natural order
    level       the number of cosets on which a term is computed
    piece       n consecutive coefficients of a quotient, where n is the size of the domain
"""
