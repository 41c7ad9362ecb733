package main

import (
	"bytes"
	"log"
	"os"
	"runtime"

	"github.com/consensys/gnark-crypto/ecc"
	bls "github.com/consensys/gnark-crypto/ecc/bls12-381"
	blsfr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bn "github.com/consensys/gnark-crypto/ecc/bn254"
	bnfr "github.com/consensys/gnark-crypto/ecc/bn254/fr"

	"zkpoly/benchmarks/protocol"
)

type point[A, E any] interface {
	*A
	MultiExp([]A, []E, ecc.MultiExpConfig) (*A, error)
	Marshal() []byte
}

// serveMSM leaves MultiExp its default of two tasks a core, and limits the threads that run them.
func serveMSM(modulus, call string, threads int, scalarsPath, pointsPath string) {
	runtime.GOMAXPROCS(threads)
	points := bytes.NewReader(protocol.Must(os.ReadFile(pointsPath)))
	bnDecode := bn.NewDecoder(points, bn.NoSubgroupChecks()).Decode
	blsDecode := bls.NewDecoder(points, bls.NoSubgroupChecks()).Decode
	switch modulus + call {
	case bnfr.Modulus().String() + "msm-g1":
		serveGroup[bn.G1Affine](load[bnfr.Element](scalarsPath), bnDecode)
	case bnfr.Modulus().String() + "msm-g2":
		serveGroup[bn.G2Affine](load[bnfr.Element](scalarsPath), bnDecode)
	case blsfr.Modulus().String() + "msm-g1":
		serveGroup[bls.G1Affine](load[blsfr.Element](scalarsPath), blsDecode)
	case blsfr.Modulus().String() + "msm-g2":
		serveGroup[bls.G2Affine](load[blsfr.Element](scalarsPath), blsDecode)
	default:
		log.Fatalf("unknown call %s modulo %s", call, modulus)
	}
}

func serveGroup[A, E any, P point[A, E]](scalars []E, decode func(any) error) {
	points, sum := make([]A, len(scalars)), P(new(A))
	for i := range points {
		protocol.Check(decode(&points[i]))
	}
	protocol.Serve(
		func() {},
		func() { protocol.Must(sum.MultiExp(points, scalars, ecc.MultiExpConfig{})) },
		func(path string) string { return protocol.Save(path, sum.Marshal()) },
	)
}
