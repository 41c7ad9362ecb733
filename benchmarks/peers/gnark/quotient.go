package main

import (
	"encoding/binary"
	"math/big"
	"os"
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	"github.com/consensys/gnark-crypto/parallel"
	"github.com/consensys/gnark-crypto/utils"

	"zkpoly/benchmarks/protocol"
)

// As in gnark's solver, a term's coefficient is an index into a table, and 1 and -1 cost no product.
const (
	plusOne = iota
	minusOne
)

type term struct{ wire, coefficient uint32 }

// Combination i has terms[starts[i]:starts[i+1]], and a constraint is three of them: A, B and C.
type constraints struct {
	terms        []term
	starts       []int
	coefficients []fr.Element
}

// readConstraints reads that section of a .r1cs file.
func readConstraints(data []byte) *constraints {
	var one, negated fr.Element
	negated.Neg(one.SetOne())
	system := &constraints{starts: []int{0}, coefficients: []fr.Element{plusOne: one, minusOne: negated}}
	for len(data) > 0 {
		count := binary.LittleEndian.Uint32(data)
		data = data[4:]
		for range count {
			value := protocol.Must(fr.LittleEndian.Element((*[fr.Bytes]byte)(data[4:])))
			index := slices.Index(system.coefficients[:minusOne+1], value)
			if index < 0 {
				index = len(system.coefficients)
				system.coefficients = append(system.coefficients, value)
			}
			system.terms = append(system.terms, term{binary.LittleEndian.Uint32(data), uint32(index)})
			data = data[4+fr.Bytes:]
		}
		system.starts = append(system.starts, len(system.terms))
	}
	return system
}

func (system *constraints) count() int { return len(system.starts) / 3 }

// evaluate writes the values of A, B and C, which gnark's prover gets from its solver.
func (system *constraints) evaluate(witness []fr.Element, columns [3]fr.Vector, threads int) {
	parallel.Execute(system.count(), func(start, end int) {
		for i := 3 * start; i < 3*end; i++ {
			var sum, product fr.Element
			for _, t := range system.terms[system.starts[i]:system.starts[i+1]] {
				switch value := &witness[t.wire]; t.coefficient {
				case plusOne:
					sum.Add(&sum, value)
				case minusOne:
					sum.Sub(&sum, value)
				default:
					sum.Add(&sum, product.Mul(value, &system.coefficients[t.coefficient]))
				}
			}
			columns[i%3][i/3] = sum
		}
	}, threads)
}

// quotient has the seven transforms of computeH, which is private to gnark's Groth16 prover. Its
// result is bit-reversed, as gnark's key is. The pointwise step here also uses vector instructions.
func quotient(columns [3]fr.Vector, domain *fft.Domain, threads int) fr.Vector {
	tasks := fft.WithNbTasks(threads)
	for _, column := range columns {
		domain.FFTInverse(column, fft.DIF, tasks)
		domain.FFT(column, fft.DIT, fft.OnCoset(), tasks)
	}
	factor, one := fr.Element{}, fr.One() // 1 / (X^n - 1) is a constant on the coset.
	factor.Exp(domain.FrMultiplicativeGen, new(big.Int).SetUint64(domain.Cardinality))
	factor.Sub(&factor, &one).Inverse(&factor)
	parallel.Execute(len(columns[0]), func(start, end int) {
		h := columns[0][start:end]
		h.Mul(h, columns[1][start:end])
		h.Sub(h, columns[2][start:end])
		h.ScalarMul(h, &factor)
	}, threads)
	domain.FFTInverse(columns[0], fft.DIF, fft.OnCoset(), tasks)
	return columns[0]
}

// serveQuotient takes the files of the witness, its public part, and the constraints.
func serveQuotient(threads int, paths []string) {
	witness, public := load[fr.Element](paths[0]), load[fr.Element](paths[1])
	system := readConstraints(protocol.Must(os.ReadFile(paths[2])))
	domain := fft.NewDomain(uint64(system.count() + len(public)))
	var columns [3]fr.Vector
	for i := range columns {
		columns[i] = make(fr.Vector, domain.Cardinality)
	}
	var h []fr.Element
	protocol.Serve(
		func() {
			for _, column := range columns {
				clear(column)
			}
		},
		func() {
			system.evaluate(witness, columns, threads)
			copy(columns[0][system.count():], public) // snarkjs gives each of these a row of A.
			h = quotient(columns, domain, threads)
		},
		func(path string) string {
			natural := slices.Clone(h)
			utils.BitReverse(natural)
			return protocol.Save(path, bytesOf(natural[:len(h)-1])) // The top coefficient is always zero.
		},
	)
}
