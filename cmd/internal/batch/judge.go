package batch

import (
	"context"
	"slices"

	"slxs"
	"slxs/board/cosim"
	"slxs/board/wire"
	"slxs/cmd/internal/verdict"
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
			e.result.Fault = s.verdictOn(e)
			e.result.Fault.Result = s.transient(e, seen)
			e.result.NeedsEarlier = s.bench.Simulated()
		}
		e.settled = true
	}
	return nil
}

// cosimulate runs each case from a fresh load, and settles those that fail. It reports whether any did.
// A simulated board is tried from power-up, as a reproducer would, and only then as the batch has left it.
func (s *session) cosimulate(ctx context.Context, entries []*entry) (failed bool, err error) {
	s.mirror = nil
	benches := []*verdict.Bench{s.bench}
	if s.bench.Simulated() {
		benches = append(benches, verdict.OnPort(s.bench.Choice(), s.client))
	}
	for _, bench := range benches {
		for _, e := range entries {
			s.inHand = e
			v, err := s.compare(ctx, bench, e)
			if err != nil {
				return failed, err
			}
			if v.FailedInUse() {
				e.result.Fault, e.result.NeedsEarlier, e.settled = v, bench != s.bench, true
				failed = true
			}
		}
		if failed {
			break
		}
	}
	return failed, nil
}

// judgeBreakdown fails the case in hand, and runs none after it.
// Those before it run again, as nothing vouches for them.
func (s *session) judgeBreakdown(ctx context.Context, broke *verdict.Breakdown) error {
	e := s.inHand
	v, err := s.compare(ctx, s.bench, e)
	switch {
	case err != nil:
		return err
	case !v.FailedInUse() && !s.bench.Simulated():
		return broke.Trouble()
	case !v.FailedInUse():
		v = s.verdictOn(e)
		v.Breakdown, e.result.NeedsEarlier = broke, true
	}
	e.result.Fault, e.settled = v, true
	s.brokeDown = true
	for _, later := range s.queue[slices.Index(s.queue, e)+1:] {
		later.result.NotRun = later.result.NotRun || !later.settled
		later.settled = true
	}
	return nil
}

// verdictOn returns a verdict on the case that lacks its outcome.
func (s *session) verdictOn(e *entry) *verdict.Verdict {
	options := cosim.Options{MaxCycles: s.MaxCycles, AnyClocks: s.AnyClocks}
	return &verdict.Verdict{Image: e.result.Case.Image(s.Image), Options: options, Board: s.bench.Choice()}
}

func (s *session) compare(ctx context.Context, bench *verdict.Bench, e *entry) (*verdict.Verdict, error) {
	open := s.verdictOn(e)
	return bench.Compare(ctx, open.Image, open.Options)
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
