package witness

import (
	"context"
	"slices"

	"slxs"
)

const (
	// leastTried counts the given secret, and those that are tried however long the program is.
	leastTried = 3
	// mostModels bounds the runs with which each new one is compared.
	mostModels = 8
	// patience is how many cycles a run gets after it has parted, beyond four times those before, to show
	// that it halts. It keeps a run that never does from using up the search.
	patience = 1 << 18
)

// A finder is the state of a search.
type finder struct {
	Search
	sides [2]*side
	// models are the secrets that new ones are compared with: the given one, and then each whose declassified
	// values are like those of no earlier model.
	models     [][]slxs.Word
	uncompared bool
	unsettled  bool // a comparison ended before it showed whether the paths are the same
	spent      uint64
	result     Result
}

func newFinder(s Search) *finder {
	f := &finder{Search: s, result: Result{PartedAt: map[slxs.Addr]bool{}, ToldApartBy: map[slxs.Mark]bool{}}}
	f.sides = [2]*side{newSide(s.Program, s.Secret), newSide(s.Program, s.Secret)}
	return f
}

func (f *finder) tryValues(ctx context.Context) error {
	values := newValues(f.Program.Image, f.Secret)
	for candidate := range values.candidates {
		outOfWork := f.spent >= f.Work && f.result.Tried >= leastTried
		if outOfWork || f.satisfied() {
			return nil
		}
		f.result.Tried++
		if err := f.try(ctx, candidate); err != nil {
			return err
		}
	}
	f.result.Complete = values.areFew() && !f.uncompared
	triedAll := values.areFew() && f.result.Tried == 1<<values.bits
	f.result.Exhaustive = triedAll && !f.unsettled && f.result.Witness == nil
	return nil
}

// satisfied reports whether more runs could show nothing better.
func (f *finder) satisfied() bool {
	lacksPair := func(pc slxs.Addr) bool { return !f.result.PartedAt[pc] }
	return worthOf(f.result.Witness) == differentCounts && !slices.ContainsFunc(f.Branches, lacksPair)
}

// try compares a candidate with the first model that declassifies the same values.
func (f *finder) try(ctx context.Context, candidate []slxs.Word) error {
	for _, model := range f.models {
		f.spent += f.sides[0].load(model)
		f.spent += f.sides[1].load(candidate)
		outcome, pair, err := f.compare(ctx)
		switch {
		case err != nil:
			return err
		case outcome == samePath:
			return nil
		case outcome == parted:
			return f.consider(ctx, pair)
		}
	}
	if len(f.models) < mostModels {
		f.models = append(f.models, candidate)
	} else {
		f.uncompared = true
	}
	return nil
}

// consider lets the two sides run on from where they parted, and keeps the pair if it is the best so far.
func (f *finder) consider(ctx context.Context, pair Pair) error {
	f.result.PartedAt[pair.PC] = true
	if worthOf(f.result.Witness) == differentCounts {
		return nil
	}
	limit := min(f.Limit, 5*pair.Cycle+patience)
	for i, side := range f.sides {
		before := side.Cycles
		var err error
		pair.Runs[i], err = side.finish(ctx, limit)
		if err != nil {
			return err
		}
		f.spent += side.Cycles - before
	}
	if worthOf(&pair) > worthOf(f.result.Witness) {
		f.result.Witness = &pair
	}
	return nil
}

// A worth says how well a pair shows that time depends on the secret. More is better.
type worth int

const (
	noPair worth = iota
	equalCounts
	neitherHalts
	oneHalts
	differentCounts
)

func worthOf(pair *Pair) worth {
	if pair == nil {
		return noPair
	}
	first, second := pair.Runs[0], pair.Runs[1]
	switch {
	case first.Halted != second.Halted:
		return oneHalts
	case !first.Halted:
		return neitherHalts
	case first.Cycles != second.Cycles:
		return differentCounts
	}
	return equalCounts
}
