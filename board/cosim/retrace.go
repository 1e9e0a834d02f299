package cosim

import (
	"context"
	"errors"

	"slxs/board"
	"slxs/internal/pipeline"
)

// retrace runs the program again, with full stops from start to end, to see a lap's difference as it arises.
// If it does not show in its place again, the first run's result and window stand.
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
			if !yield(s.quickRun(limit)) {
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
