// The NTTs and multilinear evaluation of gnark-crypto, behind the line protocol of ../native.py.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	blsfr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	blsfft "github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bnfr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	bnfft "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr/polynomial"
	"github.com/consensys/gnark-crypto/utils"
)

const elementBytes = 32

type byteOrder[E any] interface {
	Element(*[elementBytes]byte) (E, error)
	PutElement(*[elementBytes]byte, E)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func decode[E any](data []byte, order byteOrder[E]) []E {
	elements := make([]E, len(data)/elementBytes)
	for i := range elements {
		elements[i] = must(order.Element((*[elementBytes]byte)(data[i*elementBytes:])))
	}
	return elements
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
func serve[E any](data []byte, order byteOrder[E], call func([]E) []E) {
	input := decode(data, order)
	work := slices.Clone(input)
	var result []E
	debug.FreeOSMemory() // Now, so that no collection runs during another side's turn.
	fmt.Println("ready")

	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		switch command, argument, _ := strings.Cut(requests.Text(), " "); command {
		case "time":
			var elapsed time.Duration
			for range must(strconv.Atoi(argument)) {
				copy(work, input)
				start := time.Now()
				result = call(work)
				elapsed += time.Since(start)
			}
			fmt.Println(elapsed.Seconds())
		case "save":
			for i, element := range result {
				order.PutElement((*[elementBytes]byte)(data[i*elementBytes:]), element)
			}
			if err := os.WriteFile(argument, data[:len(result)*elementBytes], 0o600); err != nil {
				log.Fatal(err)
			}
			fmt.Println("saved")
		default:
			log.Fatalf("unknown request %q", command)
		}
	}
}

func printVersion() {
	info, _ := debug.ReadBuildInfo()
	for _, module := range info.Deps {
		if strings.HasSuffix(module.Path, "/gnark-crypto") {
			fmt.Println(strings.TrimPrefix(module.Version, "v"))
		}
	}
}

func main() {
	if len(os.Args) == 1 {
		printVersion()
		return
	}
	modulus, call, threads := os.Args[1], os.Args[2], must(strconv.Atoi(os.Args[3]))
	data := must(os.ReadFile(os.Args[4]))
	if call == "multilinear-evaluate" && modulus == bnfr.Modulus().String() {
		point, pool := decode(must(os.ReadFile(os.Args[5])), bnfr.LittleEndian), utils.NewWorkerPool()
		serve(data, bnfr.LittleEndian, func(a []bnfr.Element) []bnfr.Element { return evaluate(a, point, pool) })
		return
	}
	size := uint64(len(data) / elementBytes)
	direction, reversed := strings.CutPrefix(call, "bit-reversed-")
	direction, onCoset := strings.CutPrefix(direction, "coset-")
	if direction != "ntt" && direction != "intt" {
		log.Fatalf("unknown call %q", call)
	}

	switch modulus {
	case bnfr.Modulus().String():
		domain, options := bnfft.NewDomain(size), []bnfft.Option{bnfft.WithNbTasks(threads)}
		if onCoset {
			options = append(options, bnfft.OnCoset())
		}
		transform := domain.FFT
		if direction == "intt" {
			transform = domain.FFTInverse
		}
		serve(data, bnfr.LittleEndian, func(a []bnfr.Element) []bnfr.Element {
			transform(a, bnfft.DIF, options...)
			return ordered(a, reversed)
		})
	case blsfr.Modulus().String():
		domain, options := blsfft.NewDomain(size), []blsfft.Option{blsfft.WithNbTasks(threads)}
		if onCoset {
			options = append(options, blsfft.OnCoset())
		}
		transform := domain.FFT
		if direction == "intt" {
			transform = domain.FFTInverse
		}
		serve(data, blsfr.LittleEndian, func(a []blsfr.Element) []blsfr.Element {
			transform(a, blsfft.DIF, options...)
			return ordered(a, reversed)
		})
	default:
		log.Fatalf("unknown modulus %s", modulus)
	}
}
