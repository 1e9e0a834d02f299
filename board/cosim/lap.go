package cosim

import (
	"context"
	"errors"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
	"slxs/internal/pipeline"
	"slxs/refsim"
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

// retrace runs the program again, with full stops from start to end, to see a lap's difference as it arises.
// If it does not show at the same stop again, the first run's result and window stand.
func (s *session) retrace(ctx context.Context, start, end uint64, beforeLoss *bookmark, seen *Window) (*Window, error) {
	if s.SkipSearch {
		return seen, nil
	}
	rightUpTo := s.comparedAt
	if beforeLoss != nil {
		rightUpTo = beforeLoss.ref.Cycles
	}
	again := newSession(s.board, s.image, s.Options)
	again.result.TotalClocksOnly = s.result.TotalClocksOnly
	err := again.hurryTo(ctx, start)
	if errors.Is(err, board.ErrVerify) {
		return seen, nil // the search will meet that too
	}
	var seenAgain *Window
	for last := false; err == nil && !last && again.ref.Cycles < end; {
		seenAgain, last, err = again.fullStop(ctx)
	}
	if err == nil && seenAgain == nil {
		return seen, nil
	}
	s.repeated = true
	if err == nil && again.comparedAt < rightUpTo && !s.onlyUnwatchedDiffer(&again.result) {
		return seen, nil
	}
	if err == nil {
		s.result = again.result
	}
	s.ref, s.comparedAt = again.ref, again.comparedAt
	return seenAgain, err
}

// hurryTo loads the program and runs it to a stop. It makes the stops on the way, but checks none.
func (s *session) hurryTo(ctx context.Context, stop uint64) error {
	if err := s.board.Flash(ctx, s.image); err != nil {
		return err
	}
	if err := s.ref.Advance(ctx, stop); err != nil {
		return err
	}
	s.takeRowsToRead(false)
	s.signedAt, s.comparedAt = stop, stop
	return s.board.Pipeline().Exchange(ctx, func(yield func(pipeline.Request) bool) {
		for limit := s.Every; limit <= stop; limit += s.Every {
			if !yield(s.quickRun(limit, func(pipeline.Outcome, wire.State) {})) {
				return
			}
		}
	})
}

// onlyUnwatchedDiffer reports a mismatch that a quick stop would have passed.
func (s *session) onlyUnwatchedDiffer(r *Result) bool {
	stateAgrees := r.Board == s.timing().Due(r.Reference, r.Board)
	return stateAgrees && s.unwatchedDifferences(r.Differences) == len(r.Differences)
}

const (
	// The look ahead does not end with a short run, so that a rerun of its start sends the same commands.
	shortestLookAhead = 1 << 22 // cycles
	longestLookAhead  = 1 << 27

	gapWorthAHash = 1024 // words
	mostWatched   = 4    // ranges
)

// watchedRanges returns a few ranges that hold every row which the program will ever write, read or execute.
// A wrong word elsewhere stays as it is and changes nothing, so it can wait for a hash of the whole memory.
func watchedRanges(ctx context.Context, image slxs.Image, maxCycles uint64) ([]board.Range, error) {
	var used [expected.Rows]bool
	machine := refsim.New(image)
	end := min(max(maxCycles, shortestLookAhead), longestLookAhead)
	for machine.Cycles <= end {
		if machine.Cycles%expected.CancelInterval == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		in, ok := machine.Step()
		if !ok {
			in = machine.Peek()
		}
		for _, addr := range [...]slxs.Addr{in.PC, in.PC + slxs.RowWords - 1, in.A, in.B, in.C} {
			used[addr/slxs.RowWords] = true
		}
		if !ok {
			break
		}
	}
	if maxCycles > end && !machine.Halted() {
		return []board.Range{board.Everything()}, nil
	}
	ranges := bridged(rowRanges(&used), gapWorthAHash)
	for gap := 2 * gapWorthAHash; len(ranges) > mostWatched; gap *= 2 {
		ranges = bridged(ranges, gap)
	}
	return ranges, nil
}

// bridged joins the ranges that are less than gap apart.
func bridged(ranges []board.Range, gap int) (joined []board.Range) {
	for _, r := range ranges {
		joined = board.AppendRange(joined, r, gap)
	}
	return joined
}

// unwatchedDifferences counts the differing words that a quick stop cannot see.
func (s *session) unwatchedDifferences(words []Difference) (count int) {
	for _, word := range words {
		if !holds(s.watched, word.Addr) {
			count++
		}
	}
	return count
}
