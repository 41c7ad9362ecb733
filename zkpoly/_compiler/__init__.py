"""The constraint compiler: from formulas over columns to programs that the kernel runs.

It works on the kernel's arrays, and knows no public type. Arithmetic on `columns` computes nothing,
and only builds trees of `nodes`. `driver.quotient_or_failures` takes those through five steps:

1. Simplify. `graph` makes the trees one graph, which has each distinct value once.
2. Bundle. `bundles` sums the constraints that concern different rows, so that they count as one.
3. Check and divide. An executor cuts the constraints into `batches` that each read few columns,
   and does the work on each: `serial` in this process, or `zkpoly._cluster` on Dask. `check` tests
   a batch on the domain. `quotient` then computes it on other `cosets`, as many as `levels` chooses
   for each term, and interpolates the quotient from the sums. All run `routines` on the kernel.
4. Name the failures. If a bundle fails, the constraints are checked again without bundles.
5. Divide the rest. The constraints that step 3 only checked, as their degree is high, are summed.
   `high_degree` divides that sum, on cosets or by its `expansion` into coefficients.

One expression's values, or its coefficients, need only step 1 and an executor: `driver.result_of`.
`sumcheck` shares step 1 too. Whatever evaluates nodes, in any sense, does so through `interpret`.

These words have one meaning each:

    domain      the `Coset` whose n points are the rows; programs see them in natural order
    coset       another coset of the domain's subgroup; they are numbered from 0
    column      a polynomial that a formula reads
    selector    a column of the user's that switches a constraint on at some rows, as in PLONK
    node        one operation, in a tree as the user wrote it, or in the simplified graph
    term        a node with a weight, as an operand of a sum
    output      a node that a call asks about
    constraint  an output that must be zero on the domain
    bundle      constraints on different rows, which are summed into one
    part        an output, or some of its terms if it reads too many columns for one batch
    batch       the parts that are computed together
    group       batches whose results belong together, such as those of one split constraint
    work        what to compute from each batch, and how to finish: a check or a quotient, say
    totals      the running sums and the failures that some batches have given
    job         a work, with the outputs to do it on
    executor    a function that runs a job, and gives its totals
    routine     the kernel programs that compute some nodes on every row
    stage       a node that one program of a routine stores, so that later ones can load it
    piece       n consecutive coefficients of a quotient; each needs the values on one coset
    level       how many cosets a term is computed on: a term of level k on the first k
    home        the level of a constraint as a whole, which its terms have unless they are lowered
"""
