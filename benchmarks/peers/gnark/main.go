// The NTTs of gnark-crypto, behind the line protocol that ../native.py describes.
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

// serve answers requests for a transform that leaves its output in bit-reversed order, as
// gnark's prover wants it. Unless that order is asked for, undoing it is part of the call.
func serve[E any](data []byte, order byteOrder[E], reversed bool, transform func([]E)) {
	input := make([]E, len(data)/elementBytes)
	for i := range input {
		input[i] = must(order.Element((*[elementBytes]byte)(data[i*elementBytes:])))
	}
	work := slices.Clone(input)
	debug.FreeOSMemory() // Now, so that no collection runs during another side's turn.
	fmt.Println("ready")

	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		switch command, argument, _ := strings.Cut(requests.Text(), " "); command {
		case "time":
			var elapsed time.Duration
			for range must(strconv.Atoi(argument)) {
				copy(work, input)
				start := time.Now()
				transform(work)
				if !reversed {
					utils.BitReverse(work)
				}
				elapsed += time.Since(start)
			}
			fmt.Println(elapsed.Seconds())
		case "save":
			for i, element := range work {
				order.PutElement((*[elementBytes]byte)(data[i*elementBytes:]), element)
			}
			if err := os.WriteFile(argument, data, 0o600); err != nil {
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
		serve(data, bnfr.LittleEndian, reversed, func(a []bnfr.Element) { transform(a, bnfft.DIF, options...) })
	case blsfr.Modulus().String():
		domain, options := blsfft.NewDomain(size), []blsfft.Option{blsfft.WithNbTasks(threads)}
		if onCoset {
			options = append(options, blsfft.OnCoset())
		}
		transform := domain.FFT
		if direction == "intt" {
			transform = domain.FFTInverse
		}
		serve(data, blsfr.LittleEndian, reversed, func(a []blsfr.Element) { transform(a, blsfft.DIF, options...) })
	default:
		log.Fatalf("unknown modulus %s", modulus)
	}
}
