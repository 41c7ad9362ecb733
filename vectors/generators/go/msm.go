package main

import (
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/consensys/gnark-crypto/ecc"
	bls "github.com/consensys/gnark-crypto/ecc/bls12-381"
	blsfp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	blsfr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bn "github.com/consensys/gnark-crypto/ecc/bn254"
	bnfp "github.com/consensys/gnark-crypto/ecc/bn254/fp"
	bnfr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/consensys/gnark-crypto/ecc/grumpkin"
	grumpkinfp "github.com/consensys/gnark-crypto/ecc/grumpkin/fp"
	grumpkinfr "github.com/consensys/gnark-crypto/ecc/grumpkin/fr"
)

type point[A, Scalar any] interface {
	*A
	IsInfinity() bool
	IsInSubGroup() bool
	ScalarMultiplicationBase(*big.Int) *A
	MultiExp([]A, []Scalar, ecc.MultiExpConfig) (*A, error)
}

func answerOnCurve(r request) map[string]any {
	switch fmt.Sprint(r.Field, " G", r.Input.Group) {
	case "bn254 G1":
		return runOnCurve[bnfr.Element](r, func(p *bn.G1Affine) []*bnfp.Element {
			return []*bnfp.Element{&p.X, &p.Y}
		})
	case "bn254 G2":
		return runOnCurve[bnfr.Element](r, func(p *bn.G2Affine) []*bnfp.Element {
			return []*bnfp.Element{&p.X.A0, &p.X.A1, &p.Y.A0, &p.Y.A1}
		})
	case "bls12-381 G1":
		return runOnCurve[blsfr.Element](r, func(p *bls.G1Affine) []*blsfp.Element {
			return []*blsfp.Element{&p.X, &p.Y}
		})
	case "bls12-381 G2":
		return runOnCurve[blsfr.Element](r, func(p *bls.G2Affine) []*blsfp.Element {
			return []*blsfp.Element{&p.X.A0, &p.X.A1, &p.Y.A0, &p.Y.A1}
		})
	case "grumpkin G1":
		return runOnCurve[grumpkinfr.Element](r, func(p *grumpkin.G1Affine) []*grumpkinfp.Element {
			return []*grumpkinfp.Element{&p.X, &p.Y}
		})
	}
	panic("unknown group over " + r.Field)
}

// partsOf lists the numbers of a point, in the order of a vector file.
func runOnCurve[Scalar, A, Part any, S element[Scalar], P point[A, Scalar], E element[Part]](
	r request, partsOf func(*A) []*Part,
) map[string]any {
	written := func(p *A) any {
		if P(p).IsInfinity() {
			return nil
		}
		var parts []string
		for _, part := range partsOf(p) {
			parts = append(parts, E(part).BigInt(new(big.Int)).String())
		}
		if len(parts) == 2 {
			return parts
		}
		return [][]string{parts[:2], parts[2:]}
	}
	scalars := parse[Scalar, S](r.Input.Scalars)
	if r.Op == "multiples" {
		multiples := make([]any, len(scalars))
		for i := range scalars {
			multiples[i] = written(P(new(A)).ScalarMultiplicationBase(S(&scalars[i]).BigInt(new(big.Int))))
		}
		return map[string]any{"points": multiples}
	}
	points := make([]A, len(r.Input.Points)) // They start at infinity.
	for i, raw := range r.Input.Points {
		for j, part := range parse[Part, E](decimalsIn(raw, r.Input.Group)) {
			*partsOf(&points[i])[j] = part
		}
		if !P(&points[i]).IsInSubGroup() {
			panic("a point is outside its group")
		}
	}
	sum, err := P(new(A)).MultiExp(points, scalars, ecc.MultiExpConfig{})
	if err != nil {
		return nil
	}
	return map[string]any{"sum": written(sum)}
}

func decimalsIn(point json.RawMessage, group int) (decimals []string) {
	if group == 1 {
		check(json.Unmarshal(point, &decimals))
		return decimals
	}
	var coordinates [2][]string
	check(json.Unmarshal(point, &coordinates))
	return append(coordinates[0], coordinates[1]...)
}
