// Package leak follows secrets through one run of a program, and finds the
// branches and addresses that depend on them. docs/guide/leaks.md says what that proves.
package leak

import (
	"context"

	"slxs"
	"slxs/internal/leak/proof"
)

// A Finding is an instruction that depends on a secret.
type Finding struct {
	PC slxs.Addr
	// What depends on it: "outcome", "target" or "halt" for a branch, and "a", "b" or "c" for an address.
	What string
	// Cycle is the first in which it did, from 1, and Count how often it did.
	Cycle, Count uint64
	// Origin is the secret word, and Hops are the writes that brought it here the first time.
	Origin slxs.Addr
	Hops   []Hop
}

// A Hop is one write on the secret's way.
type Hop struct {
	PC, Addr slxs.Addr
	// Indirect means that the secret chose an address or the shift, as in a table look-up.
	Indirect bool
	// Gap means that hops before this one are left out.
	Gap bool
}

// A Report is what one run showed, in the order in which it showed.
type Report struct {
	// Branches change the time that a program takes. Addresses do not, on this core.
	Branches, Addresses []*Finding
	Cycles              uint64
	Halted              bool
}

// Find runs a program for at most limit cycles, with the values of the symbols secret.
// A report without branches is not yet a proof; `slxs leaks` gives that verdict.
func Find(ctx context.Context, program *slxs.Program, secrets []slxs.Symbol, limit uint64) (*Report, error) {
	options := proof.Options{Limit: limit}
	for _, symbol := range secrets {
		options.Secrets = append(options.Secrets, proof.Secret{Symbol: symbol, Bits: slxs.WordBits})
	}
	result, err := proof.Check(ctx, program, options)
	if err != nil {
		return nil, err
	}
	return &Report{
		Branches:  exported(result.Branches),
		Addresses: exported(result.Addresses),
		Cycles:    result.Cycles,
		Halted:    result.Halted,
	}, nil
}

// exported copies findings into the released types, which leaves package proof free to change its own.
func exported(found []*proof.Finding) (findings []*Finding) {
	for _, f := range found {
		finding := &Finding{PC: f.PC, What: f.What, Cycle: f.Cycle, Count: f.Count, Origin: f.Origin}
		for _, hop := range f.Hops {
			finding.Hops = append(finding.Hops, Hop(hop))
		}
		findings = append(findings, finding)
	}
	return findings
}
