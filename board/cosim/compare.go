package cosim

import (
	"context"

	"slxs/board/wire"
)

// compare runs both sides. It returns the cycles in which a difference showed, or nil.
func (s *session) compare(ctx context.Context) (seen *Window, err error) {
	if s.Every > 0 && s.Every <= longestQuickRun && s.Every < s.MaxCycles {
		s.watched, err = watchedRanges(ctx, s.image, s.MaxCycles)
	}
	for last := false; err == nil && !last; {
		if s.watched != nil {
			seen, last, err = s.lap(ctx)
		} else {
			seen, last, err = s.fullStop(ctx)
		}
	}
	return seen, err
}

// fullStop runs to the next stop, where the board waits until its whole memory is compared.
func (s *session) fullStop(ctx context.Context) (seen *Window, last bool, err error) {
	limit := s.nextStop(s.ref.Cycles, s.MaxCycles)
	seen, err = s.runTo(ctx, limit)
	if err != nil {
		return nil, false, err
	}
	last = seen != nil || s.result.Board.Halted || limit == s.MaxCycles
	if err := s.compareMemory(ctx, s.takeRowsToRead(last)); err != nil {
		return nil, false, err
	}
	if seen == nil && len(s.result.Differences) > 0 {
		seen = windowAfter(s.comparedAt, s.ref.Cycles)
	}
	if seen == nil {
		s.comparedAt = s.ref.Cycles
	}
	return seen, last || seen != nil, nil
}

// runTo lets the board run free to limit. The reference follows it, and checks each state that it reports.
func (s *session) runTo(ctx context.Context, limit uint64) (seen *Window, err error) {
	check := func(got wire.State) (goOn bool) {
		if err := s.ref.Advance(ctx, min(got.Cycles, limit)); err != nil {
			return false
		}
		if seen == nil {
			seen = s.checkState(got)
		}
		return seen == nil
	}
	got, err := s.board.Run(ctx, limit, check)
	if err != nil {
		return nil, err
	}
	check(got)
	return s.checkStop(got, limit, seen), ctx.Err()
}

// checkStop records the state in which the board stopped. If nothing is seen so far, it checks why it stopped.
func (s *session) checkStop(got wire.State, limit uint64, seen *Window) *Window {
	stoppedEarly := !got.Halted && got.Cycles < limit
	if seen == nil && (got.Halted != s.ref.Halted() || stoppedEarly) {
		seen = &Window{First: got.Cycles + 1, Last: got.Cycles + 1}
	}
	s.result.Board = got
	s.result.Reference = s.ref.State()
	return seen
}

// checkState returns the cycles in which the board left the reference, or nil if it has not.
func (s *session) checkState(got wire.State) *Window {
	if s.ref.Agrees(got) {
		s.signedAt = got.Cycles
		return nil
	}
	if s.ref.Cycles == got.Cycles {
		return windowAfter(s.signedAt, got.Cycles)
	}
	// The counts differ, so the wrong cycle may be one that the reference did not run.
	return &Window{First: s.signedAt + 1, Last: s.ref.Cycles + 1}
}

// windowAfter returns the cycles after good, up to last. It holds last at least.
func windowAfter(good, last uint64) *Window {
	return &Window{First: min(good+1, last), Last: last}
}
