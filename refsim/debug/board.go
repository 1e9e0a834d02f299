package debug

import (
	"context"
	"fmt"
	"slices"

	"slxs"
)

func boardError(err error) error {
	if err != nil {
		err = fmt.Errorf("%w: %w", ErrBoard, err)
	}
	return err
}

// loadBoard puts the board, if there is one, into the reference's state.
func (s *Session) loadBoard(ctx context.Context) error {
	if s.options.Board == nil {
		return nil
	}
	now := &s.history.now
	s.disagrees = false
	s.shown.PC = now.PC
	s.shown.Cycles = now.Cycles
	return boardError(s.options.Board.Load(context.WithoutCancel(ctx), now))
}

// followWithBoard brings the board to where the reference has gone.
// If that is interrupted, the reference comes back to the board.
// It has not arrived if the reason for the stop, which rests on the reference's words, may be untrue of the board.
func (s *Session) followWithBoard(ctx context.Context) (arrived bool, err error) {
	now := &s.history.now
	if s.options.Board == nil || now.Cycles == s.shown.Cycles {
		return true, nil
	}
	from := min(s.shown.Cycles, now.Cycles)
	var disagreement string
	if now.Cycles < s.shown.Cycles {
		arrived, err = true, s.loadBoard(ctx)
	} else {
		arrived, disagreement, err = s.runBoard(ctx)
	}
	if err != nil {
		return false, err
	}
	if disagreement == "" {
		disagreement, err = s.compareWatched(ctx)
		if err != nil {
			return false, err
		}
	}
	if disagreement != "" {
		arrived = arrived && !slices.ContainsFunc(s.points.stoppers, restsOnWords)
		s.disagrees = true
		s.hasDisagreed = true
		s.printf("the board disagrees with the reference, somewhere after cycle %d\n%s", from, disagreement)
		const outlook = "What follows is the board's state. The next move or set starts from the reference's"
		s.printf("%s.", withHint(outlook, s.options.MismatchHint))
	}
	return arrived, nil
}

// runBoard runs the board on to the reference's cycle.
func (s *Session) runBoard(ctx context.Context) (arrived bool, disagreement string, err error) {
	from, to := s.shown.Cycles, s.history.now.Cycles
	pc, cycles, disagreement, err := s.options.Board.RunTo(ctx, to)
	if err != nil {
		return false, "", boardError(err)
	}
	s.shown.PC = pc
	s.shown.Cycles = cycles
	if cycles >= from && cycles < to {
		s.history.rewind(cycles)
	}
	return cycles == to, disagreement, nil
}

func restsOnWords(p *point) bool { return p.on != onArrival || len(p.condition.addrs) > 0 }

// compareWatched reads the words that are watched or in a condition, and describes the first that is not
// the reference's.
func (s *Session) compareWatched(ctx context.Context) (disagreement string, err error) {
	var runs [][]slxs.Addr // of neighbours
	for _, p := range slices.Concat(s.points.list, s.points.stoppers) {
		if p.on != onArrival && len(p.addrs) > 0 {
			runs = append(runs, p.addrs)
		}
		runs = slices.AppendSeq(runs, slices.Chunk(p.condition.addrs, 1))
	}
	for _, run := range runs {
		if _, err := s.words(ctx, run[0], len(run)); err != nil {
			return "", err
		}
		for _, addr := range run {
			if got, want := s.shown.Mem[addr], s.history.now.Mem[addr]; got != want {
				return fmt.Sprintf("%s is %s on the board, and %s on the reference",
					s.program.WordName(addr), got.Describe(), want.Describe()), nil
			}
		}
	}
	return "", nil
}

// words returns count words of the machine on display. They must not run past the end of memory.
func (s *Session) words(ctx context.Context, first slxs.Addr, count int) ([]slxs.Word, error) {
	var err error
	if s.options.Board != nil {
		err = boardError(s.options.Board.Read(context.WithoutCancel(ctx), &s.shown.Mem, first, count))
	}
	return s.shown.Mem[first:][:count], err
}
