"""Where one algorithm gives way to another, as measured on BN254.

The native back ends agree on these to within a factor of two, so they share nearly all.

Read them as `cutoffs.NAME` at each use: the tests lower them, so that tiny inputs reach every path.
"""

# A product takes the schoolbook method if a factor or the result is this short, or if there are
# this few pairs of terms. Both limits grow with the number of primes of a multi-modular product.
# The back end on Python integers has a limit of its own.
SCHOOLBOOK_LENGTH = 24
SCHOOLBOOK_PAIRS = 8192
SCHOOLBOOK_LENGTH_IN_PYTHON = 2

# Over a prime that lacks the roots of unity, a batch of at most FEW_ROWS products with at most
# FEW_TERMS terms in all is not worth the calls of a multi-modular product, and goes through GMP.
# The back ends with slower transforms have limits of their own.
FEW_ROWS = 8
FEW_TERMS = 64
FEW_TERMS_BY_BACKEND = {"avx2": 256, "portable": 4096}

# A factor this many times as long as the other is multiplied in blocks.
UNBALANCED_RATIO = 8

# At least BATCH_FACTORS factors of one length are multiplied in pairs as a batch, if they have at
# most BATCH_FACTOR_LENGTH terms.
BATCH_FACTORS = 16
BATCH_FACTOR_LENGTH = 4097

# A few terms of a product of factors this long are taken as dot products.
DOT_PRODUCT_LENGTH = 256

# A transform splits off the odd primes up to LARGEST_RADIX, if the power of two in its size is at
# least MIXED_RADIX_LENGTH. Bluestein's method takes the other sizes.
LARGEST_RADIX = 47
MIXED_RADIX_LENGTH = 256

# Sums and products of this many elements are finished on Python integers.
SCALAR_LENGTH = 16

# Series are inverted term by term up to this precision.
RECURRENCE_PRECISION = 64

# Long division takes every quotient of at most LONG_DIVISION_QUOTIENT terms. It also takes one of
# up to LONG_DIVISION_TERMS, if its length times the divisor's is at most LONG_DIVISION_PAIRS.
LONG_DIVISION_QUOTIENT = 2
LONG_DIVISION_TERMS = 128
LONG_DIVISION_PAIRS = 8192

# Long division goes through this many pairs of terms in one call.
ELIMINATION_PAIRS = 1 << 14

# Division by a short divisor finds this many terms of the quotient at a time.
DIVISION_BLOCK = 2048

# Evaluation builds no product tree for this few points, or for this few coefficients. Nor does
# the interpolation of a sumcheck's round for this few coefficients.
FEW_POINTS = 16
FEW_COEFFICIENTS = 64

# The half-gcd takes Euclid's steps one by one when the degree is to fall by no more than this.
EUCLID_DEGREE = 64

# A series is raised to a power of more bits than this through its logarithm.
POWER_BY_SQUARING_BITS = 9

# The general composition of series costs about this many products for each bit of the precision.
# A short or sparse argument takes a direct method if that needs fewer.
COMPOSITION_LEVEL_PRODUCTS = 4

# A lookup of this few values scans the table for each. Otherwise it hashes the table, or hashes the
# values if the table is at least LOOKUP_RATIO times as long.
SCANNED_VALUES = 2
LOOKUP_RATIO = 4

# Constraints that need more cosets than this are summed, and may be expanded into coefficients.
MOST_COSETS = 32

# On a domain of up to this many rows, a transform costs mostly its call, so fewer cosets pay.
SHORT_DOMAIN = 64
MOST_COSETS_IF_SHORT = 12

# If a quotient's last piece has at most one in this many of a full piece's coefficients, they come
# from the columns' top coefficients, and not from one more coset.
SHORT_PIECE_RATIO = 64

# A sumcheck keeps eq in one table up to this many variables, and beyond that in two.
INNER_EQ_VARIABLES = 10

# One pass of a sumcheck takes PASS_POINTS points of a round. It takes more if its program, which
# has a copy of the summand for each, stays within PASS_NODES nodes.
PASS_POINTS = 8
PASS_NODES = 4096

# Constraints over more columns than this are taken in batches. In one process, a batch of short
# columns may have more of them, up to this many elements.
BATCH_COLUMNS = 24
BATCH_ELEMENTS = 1 << 16

# Python sees Ctrl-C only between calls. So one call packs or unpacks at most this many slots of a
# long integer, and multiplies at most this many bits.
GMP_SLOTS = 1 << 18
GMP_BITS = 1 << 26

# A sum of points is cut into pieces until each thread has SUMS_PER_THREAD sums, but a piece has
# from SHORTEST_PIECE to LONGEST_PIECE terms.
SUMS_PER_THREAD = 512
SHORTEST_PIECE = 16
LONGEST_PIECE = 256

# An MSM's window has at most this many bits, and each of its buckets costs so many additions.
WIDEST_WINDOW = 17
ADDITIONS_PER_BUCKET = 2.5

# A table of one point's multiples is for digits of at most this many bits, so it stays in cache.
WIDEST_TABLE = 13

# To bound their memory, an MSM and the multiples of points each take this many points at a time.
MSM_SLICE = 1 << 21
MULTIPLES_SLICE = 1 << 13

# The subgroup is checked on GMP's integers for up to SINGLY_CHECKED_POINTS, on the kernel for each
# of up to DIRECTLY_CHECKED_POINTS, and through sums of subsets for more.
SINGLY_CHECKED_POINTS = 2
DIRECTLY_CHECKED_POINTS = 128
