package cosim

import (
	"context"

	"slxs/board/wire"
	"slxs/internal/expected"
)

// A bookmark is a stop that the run can go back to.
type bookmark struct {
	ref    expected.Machine
	clocks uint64 // the board's, which under AnyClocks the reference does not know
}

// lap makes many quick stops and then a full one. It returns the cycles in which a difference showed, or nil.
func (s *session) lap(ctx context.Context) (seen *Window, last bool, err error) {
	start := s.ref.Cycles
	stops, err := s.planQuickStops(ctx)
	if err != nil {
		return nil, false, err
	}
	if err := s.makeQuickStops(ctx, stops); err != nil {
		return nil, false, err
	}

	var beforeLoss *bookmark // the first stop that lacks an answer comes next
	for _, stop := range stops {
		if beforeLoss == nil && !stop.isComplete() {
			beforeLoss = &bookmark{ref: *s.ref, clocks: s.result.Board.Clocks}
		}
		seen, err := s.judgeQuickStop(ctx, stop)
		if err != nil {
			return nil, false, err
		}
		if seen != nil {
			if err := s.recordQuickStop(ctx, stop, stops[len(stops)-1].limit); err != nil {
				return nil, false, err
			}
			seen, err = s.retrace(ctx, start, stop.limit, beforeLoss, seen)
			return seen, true, err
		}
		if stop.stillRan {
			s.watched = nil // the core is too slow for quick stops
			return s.goBack(ctx, beforeLoss)
		}
	}

	limit := s.nextStop(s.ref.Cycles, s.MaxCycles)
	seen, last, err = s.fullStop(ctx)
	mayBeOlder := beforeLoss != nil || s.unwatchedDifferences(s.result.Differences) > 0
	switch {
	case err != nil || len(stops) == 0:
	case seen != nil && mayBeOlder:
		if s.onlyUnwatchedDiffer(&s.result) {
			seen.First = start + 1
		}
		seen, err = s.retrace(ctx, start, limit, beforeLoss, seen)
	case seen == nil && beforeLoss != nil:
		return s.goBack(ctx, beforeLoss)
	}
	return seen, last, err
}

// judgeQuickStop brings the reference to the stop, and checks the answers that came.
func (s *session) judgeQuickStop(ctx context.Context, stop *quickStop) (seen *Window, err error) {
	reached := stop.limit
	if stop.state != nil {
		reached = min(stop.state.Cycles, stop.limit)
	}
	if err := s.ref.Advance(ctx, reached); err != nil {
		return nil, err
	}
	if stop.state != nil {
		seen = s.checkState(*stop.state)
	}
	if seen == nil && stop.stillRan {
		return nil, nil
	}
	if stop.state != nil {
		seen = s.checkStop(*stop.state, stop.limit, seen)
	}
	if seen == nil && !(stop.readsFit(&s.ref.Mem) && stop.digestsFit(&s.ref.Mem, s.watched)) {
		seen = windowAfter(s.comparedAt, s.ref.Cycles)
	}
	if seen == nil && stop.isComplete() {
		s.comparedAt = s.ref.Cycles
		s.takeRowsToRead(false)
	}
	return seen, nil
}

// goBack puts the board back, and makes the next stop a full one, which no lost answer can spoil.
func (s *session) goBack(ctx context.Context, to *bookmark) (seen *Window, last bool, err error) {
	if _, err := s.board.Stop(ctx); err != nil {
		return nil, false, err
	}
	*s.ref = to.ref
	s.signedAt, s.comparedAt = s.ref.Cycles, s.ref.Cycles
	state := wire.State{PC: s.ref.PC, Cycles: s.ref.Cycles, Clocks: to.clocks, Signature: s.ref.Signature}
	if err := s.board.Restore(ctx, &s.ref.Mem, state); err != nil {
		return nil, false, err
	}
	return s.fullStop(ctx)
}
