// Answers requests (see peers.py) with gnark-crypto.
package main

import (
	"encoding/json"
	"log"
	"math/big"
	"os"
	"strings"

	bls377 "github.com/consensys/gnark-crypto/ecc/bls12-377/fr"
	bls377fft "github.com/consensys/gnark-crypto/ecc/bls12-377/fr/fft"
	bls381 "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bls381fft "github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bn254 "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	bn254fft "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	bn254poly "github.com/consensys/gnark-crypto/ecc/bn254/fr/polynomial"
	bw6 "github.com/consensys/gnark-crypto/ecc/bw6-761/fr"
	bw6fft "github.com/consensys/gnark-crypto/ecc/bw6-761/fr/fft"
	babybear "github.com/consensys/gnark-crypto/field/babybear"
	babybearfft "github.com/consensys/gnark-crypto/field/babybear/fft"
	goldilocks "github.com/consensys/gnark-crypto/field/goldilocks"
	goldilocksfft "github.com/consensys/gnark-crypto/field/goldilocks/fft"
	koalabear "github.com/consensys/gnark-crypto/field/koalabear"
	koalabearfft "github.com/consensys/gnark-crypto/field/koalabear/fft"
	"github.com/consensys/gnark-crypto/utils"
)

type request struct {
	Field, Op string
	Domain    struct {
		Size          uint64
		Offset, Order string
	}
	Input struct {
		LogSize                      uint `json:"log_size"`
		Coeffs, Values, Table, Point []string
		Group                        int
		Points                       []json.RawMessage
		Scalars                      []string
	}
}

// Each field has its own packages, with the same methods on different types.
type element[E any] interface {
	*E
	SetString(string) (*E, error)
	BigInt(*big.Int) *big.Int
}

type domain[E, Decimation, Option any] interface {
	FFT([]E, Decimation, ...Option)
	FFTInverse([]E, Decimation, ...Option)
}

func main() {
	requests, answers := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for requests.More() {
		var r request
		check(requests.Decode(&r))
		check(answers.Encode(answer(r)))
	}
}

func multilinear(r request) map[string]any {
	table := bn254poly.MultiLin(parse[bn254.Element](r.Input.Table))
	point := parse[bn254.Element](r.Input.Point)
	if r.Op == "multilinear_evaluate" {
		return map[string]any{"value": text([]bn254.Element{table.Evaluate(point, nil)})[0]}
	}
	for _, coordinate := range point {
		table.Fold(coordinate)
	}
	return map[string]any{"table": text([]bn254.Element(table))}
}

func answer(r request) map[string]any {
	if r.Field == "bn254" && strings.HasPrefix(r.Op, "multilinear_") {
		return multilinear(r)
	}
	if r.Op == "msm" || r.Op == "multiples" {
		return answerOnCurve(r)
	}
	switch r.Field {
	case "bn254":
		return run(r, bn254.Generator, bn254fft.NewDomain, bn254fft.WithShift,
			bn254fft.OnCoset(), bn254fft.DIF, bn254fft.DIT)
	case "bls12-381":
		return run(r, bls381.Generator, bls381fft.NewDomain, bls381fft.WithShift,
			bls381fft.OnCoset(), bls381fft.DIF, bls381fft.DIT)
	case "bls12-377":
		return run(r, bls377.Generator, bls377fft.NewDomain, bls377fft.WithShift,
			bls377fft.OnCoset(), bls377fft.DIF, bls377fft.DIT)
	case "bw6-761":
		return run(r, bw6.Generator, bw6fft.NewDomain, bw6fft.WithShift,
			bw6fft.OnCoset(), bw6fft.DIF, bw6fft.DIT)
	case "goldilocks":
		return run(r, goldilocks.Generator, goldilocksfft.NewDomain, goldilocksfft.WithShift,
			goldilocksfft.OnCoset(), goldilocksfft.DIF, goldilocksfft.DIT)
	case "babybear":
		return run(r, babybear.Generator, babybearfft.NewDomain, babybearfft.WithShift,
			babybearfft.OnCoset(), babybearfft.DIF, babybearfft.DIT)
	case "koalabear":
		return run(r, koalabear.Generator, koalabearfft.NewDomain, koalabearfft.WithShift,
			koalabearfft.OnCoset(), koalabearfft.DIF, koalabearfft.DIT)
	}
	panic("unknown field " + r.Field)
}

func run[E any, P element[E], Decimation, Option, DomainOption any, D domain[E, Decimation, Option]](
	r request,
	generator func(uint64) (E, error),
	newDomain func(uint64, ...DomainOption) D,
	withShift func(E) DomainOption,
	onCoset Option,
	dif, dit Decimation,
) map[string]any {
	if r.Op == "root" {
		root, err := generator(1 << r.Input.LogSize)
		check(err)
		return map[string]any{"root": text[E, P]([]E{root})[0]}
	}
	d := newDomain(r.Domain.Size, withShift(parse[E, P]([]string{r.Domain.Offset})[0]))
	var options []Option
	if r.Domain.Offset != "1" {
		options = append(options, onCoset)
	}
	// DIF writes, and DIT reads, bit-reversed order.
	natural := r.Domain.Order == "natural"
	switch r.Op {
	case "ntt":
		data := parse[E, P](r.Input.Coeffs)
		data = append(data, make([]E, int(r.Domain.Size)-len(data))...)
		d.FFT(data, dif, options...)
		if natural {
			utils.BitReverse(data)
		}
		return map[string]any{"values": text[E, P](data)}
	case "intt":
		data := parse[E, P](r.Input.Values)
		if natural {
			utils.BitReverse(data)
		}
		d.FFTInverse(data, dit, options...)
		return map[string]any{"coeffs": text[E, P](data)}
	}
	panic("unknown operation " + r.Op)
}

func parse[E any, P element[E]](decimals []string) []E {
	elements := make([]E, len(decimals))
	for i, decimal := range decimals {
		_, err := P(&elements[i]).SetString(decimal)
		check(err)
	}
	return elements
}

// Element.String would write p - k as -k.
func text[E any, P element[E]](elements []E) []string {
	decimals := make([]string, len(elements))
	for i := range elements {
		decimals[i] = P(&elements[i]).BigInt(new(big.Int)).String()
	}
	return decimals
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
