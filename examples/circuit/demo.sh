#!/bin/sh
# What `make demo` runs, from the root of a clone. Usage: demo.sh PYTHON QUOTIENT.json
set -eu
python=$1 quotient=$2 demo=examples/circuit/demo

# Shows a command of zkpoly and runs it. The first argument is the exit status that it should have.
show() {
    expected=$1 status=0
    shift
    printf '\n$ zkpoly %s\n' "$*"
    "$python" -m zkpoly "$@" 2>&1 || status=$?
    [ "$status" = "$expected" ] || exit 1
}

cat <<TEXT
The circuit $demo.circom checks that a secret balance covers a public price.
It splits the price and the change (balance - price) into 32 bits each, so neither is negative.
A witness gives each signal of the circuit a value, and must satisfy all of its constraints.

1. From a right witness, zkpoly computes the polynomial h that a Groth16 prover commits to,
   and writes its coefficients to $quotient.
TEXT
show 0 quotient $demo.r1cs $demo.wtns -o "$quotient"

cat <<TEXT

2. The Groth16 example goes on from h to a proof, with a throwaway key, and verifies it.

\$ python examples/groth16.py $demo.r1cs $demo.wtns
TEXT
"$python" examples/groth16.py $demo.r1cs $demo.wtns

cat <<TEXT

3. This witness has a 3 as a bit of the price. A bit b must satisfy (b - 1) * b = 0.
   InRange_42_1203 is circom's name for the part of the circuit that splits the price.
TEXT
show 1 witness $demo.r1cs $demo.bad-bit.json

cat <<TEXT

4. This witness raises the price from 1999 to 2000, but keeps the bits of the price and the change.
   circom's optimiser has replaced each top bit by S = (the number - its lower bits) / 2^31.
   Both numbers are now off by one, so S is 1/2^31 or -1/2^31 in the field, and not 0 or 1.
TEXT
show 1 witness $demo.r1cs $demo.wrong.json

printf '\nBoth wrong witnesses were refused, as they should be. Next, read docs/tutorial.md.\n'
