// gnark's Groth16 and PLONK provers over BN254, behind the line protocol of ../native.py.
//
// The call is groth16 or plonk. Its one input has five elements: the rows of the domain, and the
// rounds, secret, step and result of the circuit. The clock covers Prove, which solves for the wires.
package main

import (
	"log"
	"math/big"
	"os"
	"runtime"
	"slices"
	"strconv"

	"github.com/consensys/gnark-crypto/ecc"
	"github.com/consensys/gnark/backend/groth16"
	"github.com/consensys/gnark/backend/plonk"
	"github.com/consensys/gnark/backend/witness"
	"github.com/consensys/gnark/constraint"
	"github.com/consensys/gnark/frontend"
	"github.com/consensys/gnark/frontend/cs/r1cs"
	"github.com/consensys/gnark/frontend/cs/scs"
	"github.com/consensys/gnark/logger"
	"github.com/consensys/gnark/test/unsafekzg"

	"zkpoly/benchmarks/protocol"
)

const elementBytes = 32

var field = ecc.BN254.ScalarField()

func load(path string) (numbers []*big.Int) {
	for bytes := range slices.Chunk(protocol.Must(os.ReadFile(path)), elementBytes) {
		slices.Reverse(bytes)
		numbers = append(numbers, new(big.Int).SetBytes(bytes))
	}
	return numbers
}

// checkSize stops if gnark has compiled another circuit than the one that the other side proves.
func checkSize(system constraint.ConstraintSystem, constraints, publicRows int, rows uint64) {
	if found := system.GetNbConstraints(); found != constraints {
		log.Fatalf("the circuit has %d constraints, not %d", found, constraints)
	}
	if found := ecc.NextPowerOfTwo(uint64(constraints + publicRows)); found != rows {
		log.Fatalf("the domain has %d rows, not %d", found, rows)
	}
}

func serve[Proof any](prove func() (Proof, error), verify func(Proof) error) {
	var proof Proof
	protocol.Serve(
		func() {},
		func() { proof = protocol.Must(prove()) },
		func(string) string {
			protocol.Check(verify(proof))
			return "verified"
		},
	)
}

func serveGroth16(circuit *cubes, rows uint64, inputs, public witness.Witness) {
	system := protocol.Must(frontend.Compile(field, r1cs.NewBuilder, circuit))
	checkSize(system, 2*circuit.rounds+1, 0, rows)
	proving, verifying, err := groth16.Setup(system)
	protocol.Check(err)
	serve(
		func() (groth16.Proof, error) { return groth16.Prove(system, proving, inputs) },
		func(proof groth16.Proof) error { return groth16.Verify(proof, verifying, public) },
	)
}

func servePlonk(circuit *cubes, rows uint64, inputs, public witness.Witness) {
	system := protocol.Must(frontend.Compile(field, scs.NewBuilder, circuit))
	checkSize(system, 3*circuit.rounds+1, system.GetNbPublicVariables(), rows)
	powers, lagrange, err := unsafekzg.NewSRS(system)
	protocol.Check(err)
	proving, verifying, err := plonk.Setup(system, powers, lagrange)
	protocol.Check(err)
	serve(
		func() (plonk.Proof, error) { return plonk.Prove(system, proving, inputs) },
		func(proof plonk.Proof) error { return plonk.Verify(proof, verifying, public) },
	)
}

func main() {
	if len(os.Args) == 1 {
		protocol.PrintVersion("gnark")
		return
	}
	logger.Disable() // It writes to standard output.
	modulus, call, numbers := os.Args[1], os.Args[2], load(os.Args[4])
	runtime.GOMAXPROCS(protocol.Must(strconv.Atoi(os.Args[3])))
	if modulus != field.String() || len(numbers) != 5 {
		log.Fatal("the input must be five elements over BN254")
	}
	rows, rounds := numbers[0].Uint64(), int(numbers[1].Int64())
	circuit := &cubes{rounds: rounds}
	assignment := &cubes{Secret: numbers[2], Step: numbers[3], Result: numbers[4]}
	inputs := protocol.Must(frontend.NewWitness(assignment, field))
	public := protocol.Must(inputs.Public())
	switch call {
	case "groth16":
		serveGroth16(circuit, rows, inputs, public)
	case "plonk":
		servePlonk(circuit, rows, inputs, public)
	default:
		log.Fatalf("unknown call %q", call)
	}
}
