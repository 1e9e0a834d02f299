// Package proof follows secrets through one run of a program, and decides whether every value of them takes
// the same path. docs/leaks.md says what each verdict promises.
package proof

import (
	"context"
	"slices"

	"slxs"
)

// A Secret is a variable or list, each word of which may be anything from 0 to 2^Bits - 1.
type Secret struct {
	slxs.Symbol
	Bits int
}

// Options say what to check.
type Options struct {
	Secrets []Secret
	// Limit is the most cycles to run.
	Limit uint64
	// Stored is the image as it was read, if words of the program have been set since. Without a record of
	// the assembler's copies, only those values show them.
	Stored slxs.Image
}

// DefaultBits returns the first of 8, 16 and 17 bits that holds all the words.
func DefaultBits(words []slxs.Word) int {
	for _, bits := range []int{8, 16} {
		if !slices.ContainsFunc(words, func(w slxs.Word) bool { return w>>bits != 0 }) {
			return bits
		}
	}
	return slxs.WordBits
}

// Check runs the program and gives a verdict. It fails only if ctx ends.
func Check(ctx context.Context, program *slxs.Program, options Options) (*Result, error) {
	in := findInputs(program, options)
	r := newRun(program, in, len(in.possibleCopies) > 0)
	if err := r.finish(ctx, options.Limit); err != nil {
		return nil, err
	}
	if r.lacksProver {
		r = newRun(program, in, true)
		if err := r.finish(ctx, options.Limit); err != nil {
			return nil, err
		}
	}
	return r.result(options.Secrets, in), nil
}
