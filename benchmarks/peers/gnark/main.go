// The NTTs, multilinear evaluation and MSM of gnark-crypto, and Groth16's quotient on those NTTs,
// behind the line protocol of ../native.py.
package main

import (
	"log"
	"os"
	"slices"
	"strconv"
	"strings"

	blsfr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	blsfft "github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bnfr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	bnfft "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr/polynomial"
	bwfr "github.com/consensys/gnark-crypto/ecc/bw6-761/fr"
	bwfft "github.com/consensys/gnark-crypto/ecc/bw6-761/fr/fft"
	"github.com/consensys/gnark-crypto/utils"

	"zkpoly/benchmarks/protocol"
)

// Each field has its own packages, with the same methods on different types.
type element[E any] interface {
	*E
	SetBytesCanonical([]byte) error
	Marshal() []byte
}

type domain[E, Decimation, Option any] interface {
	FFT([]E, Decimation, ...Option)
	FFTInverse([]E, Decimation, ...Option)
}

// The files are little-endian and these methods big-endian, so load and bytesOf reverse each element.
func load[E any, P element[E]](path string) []E {
	data, width := protocol.Must(os.ReadFile(path)), len(P(new(E)).Marshal())
	elements := make([]E, len(data)/width)
	for i := range elements {
		bytes := data[i*width:][:width]
		slices.Reverse(bytes)
		if err := P(&elements[i]).SetBytesCanonical(bytes); err != nil {
			log.Fatal(err)
		}
	}
	return elements
}

func bytesOf[E any, P element[E]](elements []E) []byte {
	var data []byte
	for i := range elements {
		bytes := P(&elements[i]).Marshal()
		slices.Reverse(bytes)
		data = append(data, bytes...)
	}
	return data
}

// A transform leaves its output in bit-reversed order, as gnark's prover wants it. Unless that
// order is asked for, undoing it is part of the call.
func ordered[E any](values []E, reversed bool) []E {
	if !reversed {
		utils.BitReverse(values)
	}
	return values
}

// evaluate folds in place, on all threads, as gnark's own sumcheck does. The point is given with
// the lowest bit's variable first, and gnark begins at the top bit.
func evaluate(table polynomial.MultiLin, point []bnfr.Element, pool *utils.WorkerPool) []bnfr.Element {
	for _, coordinate := range slices.Backward(point) {
		if half := len(table) / 2; half >= 1024 {
			pool.Submit(half, table.FoldParallel(coordinate), 512).Wait()
		} else {
			table.Fold(coordinate)
		}
	}
	return table
}

// serve answers requests for a call that works in place, on a copy of the input.
func serve[E any, P element[E]](input []E, call func([]E) []E) {
	work := slices.Clone(input)
	var result []E
	protocol.Serve(
		func() { copy(work, input) },
		func() { result = call(work) },
		func(path string) string { return protocol.Save(path, bytesOf[E, P](result)) },
	)
}

// serveTransform serves the transform that the call names, on a domain that is built beforehand.
func serveTransform[E any, P element[E], Decimation, Option, DomainOption any, D domain[E, Decimation, Option]](
	call string,
	input []E,
	newDomain func(uint64, ...DomainOption) D,
	dif Decimation,
	withThreads, withCoset Option,
) {
	direction, reversed := strings.CutPrefix(call, "bit-reversed-")
	direction, onCoset := strings.CutPrefix(direction, "coset-")
	if direction != "ntt" && direction != "intt" {
		log.Fatalf("unknown call %q", call)
	}
	d, options := newDomain(uint64(len(input))), []Option{withThreads}
	if onCoset {
		options = append(options, withCoset)
	}
	transform := d.FFT
	if direction == "intt" {
		transform = d.FFTInverse
	}
	serve[E, P](input, func(a []E) []E {
		transform(a, dif, options...)
		return ordered(a, reversed)
	})
}

func main() {
	if len(os.Args) == 1 {
		protocol.PrintVersion("gnark-crypto")
		return
	}
	modulus, call, threads, path := os.Args[1], os.Args[2], protocol.Must(strconv.Atoi(os.Args[3])), os.Args[4]
	if call == "multilinear-evaluate" && modulus == bnfr.Modulus().String() {
		point, pool := load[bnfr.Element](os.Args[5]), utils.NewWorkerPool()
		serve(load[bnfr.Element](path), func(a []bnfr.Element) []bnfr.Element { return evaluate(a, point, pool) })
		return
	}
	if call == "r1cs-quotient" && modulus == bnfr.Modulus().String() {
		serveQuotient(threads, os.Args[4:])
		return
	}
	if strings.HasPrefix(call, "msm-") {
		serveMSM(modulus, call, threads, path, os.Args[5])
		return
	}
	switch modulus {
	case bnfr.Modulus().String():
		serveTransform(call, load[bnfr.Element](path),
			bnfft.NewDomain, bnfft.DIF, bnfft.WithNbTasks(threads), bnfft.OnCoset())
	case blsfr.Modulus().String():
		serveTransform(call, load[blsfr.Element](path),
			blsfft.NewDomain, blsfft.DIF, blsfft.WithNbTasks(threads), blsfft.OnCoset())
	case bwfr.Modulus().String():
		serveTransform(call, load[bwfr.Element](path),
			bwfft.NewDomain, bwfft.DIF, bwfft.WithNbTasks(threads), bwfft.OnCoset())
	default:
		log.Fatalf("unknown modulus %s", modulus)
	}
}
