// Package witness runs a program with other values of its secrets, and looks for two that take different paths.
// What it finds is certain. When it finds nothing, that proves nothing, unless it has tried every value.
//
// # How it works
//
// [Search.Do] makes up candidates for the secret: edges, single bits, random values, and all values if they are few
// (values.go). It runs each in step with a model, until they halt or part (compare.go). Of the pairs that part it
// keeps the one that best shows a difference in time, and it ends when nothing better can come, or its work is
// spent (finder.go).
//
// # Words
//
//   - A candidate is one value of the whole secret. The given one, which the program holds, comes first.
//   - A model is a candidate with which later ones are compared. Runs that declassify different values are told
//     apart, and may go their own ways, so such a candidate becomes a further model.
//   - A side is one of the two machines of a comparison.
//   - Two runs part at the instruction after which they are at different places, or only one has halted.
//   - A [Pair] is two runs that part, and the witness is the pair of the highest worth.
package witness

import (
	"context"

	"slxs"
)

// A Word is one word of a secret, which may be anything from 0 to 2^Bits - 1.
type Word struct {
	Addr slxs.Addr
	Bits int
	// Copies start with the same value.
	Copies []slxs.Addr
}

// A Search says what to try.
type Search struct {
	// Program holds the public inputs and the given secret. Once two runs declassify different values,
	// they may go their own ways.
	Program *slxs.Program
	Secret  []Word
	// Branches are where runs are expected to part. The search goes on until it has seen that at each.
	Branches []slxs.Addr
	// Limit is the most cycles of a run.
	Limit uint64
	// Horizon is the most cycles for which two runs are compared.
	Horizon uint64
	// Work is the number of cycles, of all runs together, after which no further secret is tried.
	// The first few are tried in any case.
	Work uint64
}

// A Run is how the program ends for one value of the secret.
type Run struct {
	// Values has one for each Word of the secret.
	Values []slxs.Word
	Cycles uint64
	Halted bool
}

// A Pair is two runs that take the same path up to an instruction, and then part.
type Pair struct {
	PC slxs.Addr
	// Cycle is that of the instruction, from 1.
	Cycle uint64
	Runs  [2]Run
}

// A Result is what a search found.
type Result struct {
	// Witness is the most telling pair, or nil.
	Witness *Pair
	// PartedAt has each instruction at which some pair parted.
	PartedAt map[slxs.Addr]bool
	// Tried counts the values of the secret that were run, the given one too.
	Tried int
	// Complete means that those are all the values, and that none was left without a run to compare with.
	Complete bool
	// CutAt is the Horizon or the Limit, if that ended a comparison before the halt, or else 0.
	CutAt uint64
	// Exhaustive means that every value was run, and took the path of the given one up to its halt, unless one of
	// the marks in ToldApartBy first declassified another value.
	Exhaustive  bool
	ToldApartBy map[slxs.Mark]bool
}

// Do searches, in the same way each time. It fails only if ctx ends.
func (s Search) Do(ctx context.Context) (*Result, error) {
	f := newFinder(s)
	if err := f.tryValues(ctx); err != nil {
		return nil, err
	}
	if pair := f.result.Witness; pair != nil {
		// The search cut long runs short. The counts that it hands out are those of whole runs.
		for i, run := range pair.Runs {
			f.sides[i].load(run.Values)
			var err error
			pair.Runs[i], err = f.sides[i].finish(ctx, s.Limit)
			if err != nil {
				return nil, err
			}
		}
	}
	return &f.result, nil
}
