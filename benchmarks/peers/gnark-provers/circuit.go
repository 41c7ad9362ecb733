package main

import "github.com/consensys/gnark/frontend"

// cubes is so many rounds of x <- x^3 + Step + round, from x = Secret to x = Result.
//
// A round is two constraints of R1CS, or three gates of PLONK. One more ties the last x to Result.
type cubes struct {
	Step, Result frontend.Variable `gnark:",public"`
	Secret       frontend.Variable
	rounds       int
}

func (c *cubes) Define(api frontend.API) error {
	x := c.Secret
	for round := range c.rounds {
		x = api.Add(api.Mul(api.Mul(x, x), x), c.Step, round)
	}
	api.AssertIsEqual(x, c.Result)
	return nil
}
