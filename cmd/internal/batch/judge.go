package batch

import (
	"context"
	"slices"

	"slxs"
	"slxs/board/cosim"
	"slxs/board/wire"
	"slxs/refsim"
)

// evidence is what is known of a difference between the board and the reference.
type evidence struct {
	state       *wire.State // the board's, if it came
	differences []cosim.Difference
	atLoad      bool
}

// judge settles the cases that a round's attempts decide. The others stay in the queue, to run again.
func (s *session) judge(ctx context.Context, attempts []*attempt) error {
	first := slices.IndexFunc(attempts, func(a *attempt) bool { return a.wrong || a.overran || !a.stopped })
	if first >= 0 {
		return s.judgeBroken(ctx, attempts[:first], attempts[first])
	}

	var written []slxs.Addr
	for _, w := range attempts[len(attempts)-1].writes {
		written = append(written, w.addr)
	}
	seen, err := s.mirror.compare(ctx, s.client, cover(written, transferGap))
	if err != nil {
		return err
	}
	if seen != nil {
		var suspects []*entry
		for _, a := range attempts {
			suspects = append(suspects, a.entry)
		}
		return s.diagnose(ctx, suspects, seen)
	}

	for _, a := range attempts {
		if a.lost {
			a.losses++
		} else {
			a.result.Outputs, a.settled = a.outputs, true
		}
	}
	s.roundSize = min(2*s.roundSize, roundCases)
	return nil
}

// judgeBroken deals with the first attempt after which the board's memory is not known.
// Those before it run again, since the whole memory can no longer vouch for them.
func (s *session) judgeBroken(ctx context.Context, before []*attempt, broken *attempt) error {
	s.roundSize = max(len(before), 1)
	if !broken.wrong {
		// The core may have been running still, and have refused what followed. That alone is no fault.
		if broken.overran {
			s.cycleClocks *= 2
		}
		s.mirror = nil
		broken.losses = mostLosses
		return nil
	}
	// A case whose answers were lost may have done the harm.
	var unchecked []*entry
	for _, a := range before {
		if a.lost {
			unchecked = append(unchecked, a.entry)
		}
	}
	explained, err := s.cosimulate(ctx, unchecked)
	if err != nil || explained {
		return err
	}
	return s.diagnose(ctx, []*entry{broken.entry}, &broken.seen)
}

// diagnose settles cases of which at least one went wrong. If none does so again, none of them can pass.
func (s *session) diagnose(ctx context.Context, suspects []*entry, seen *evidence) error {
	repeated, err := s.cosimulate(ctx, suspects)
	if err != nil {
		return err
	}
	for _, e := range suspects {
		if !repeated {
			e.result.Mismatch = s.transient(e, seen)
		}
		e.settled = true
	}
	return nil
}

// cosimulate runs each case from a fresh load, and settles those that differ. It reports whether any did.
func (s *session) cosimulate(ctx context.Context, entries []*entry) (differed bool, err error) {
	s.mirror = nil
	options := cosim.Options{MaxCycles: s.MaxCycles, AnyClocks: s.AnyClocks}
	for _, e := range entries {
		compared, err := cosim.Run(ctx, s.client, e.result.Case.Image(s.Image), options)
		if err != nil {
			return differed, err
		}
		if !compared.Match {
			e.result.Mismatch, e.settled = compared, true
			differed = true
		}
	}
	return differed, nil
}

// transient describes a fault that did not repeat. It has no Memory, only the differences that were seen.
func (s *session) transient(e *entry, seen *evidence) *cosim.Result {
	result := &cosim.Result{
		AnyClocks:   s.AnyClocks,
		Differences: seen.differences,
		Divergence:  &cosim.Divergence{Kind: cosim.Transient},
	}
	if seen.atLoad {
		return result
	}
	result.Divergence.Cycle = 1
	result.Divergence.Window = cosim.Window{First: 1, Last: max(e.state.Cycles, 1)}
	result.Divergence.Instruction = refsim.New(e.result.Case.Image(s.Image)).Peek()
	result.Reference, result.Board = s.expectedState(e), s.expectedState(e)
	if seen.state != nil {
		result.Board = *seen.state
	}
	return result
}
