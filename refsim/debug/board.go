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
// It has not arrived if a watchpoint's report, which has the reference's words, may be untrue of the board.
func (s *Session) followWithBoard(ctx context.Context) (arrived bool, err error) {
	now := &s.history.now
	if s.options.Board == nil || now.Cycles == s.shown.Cycles {
		return true, nil
	}
	if now.Cycles < s.shown.Cycles {
		return true, s.loadBoard(ctx)
	}
	from := s.shown.Cycles
	pc, cycles, disagreement, err := s.options.Board.RunTo(ctx, now.Cycles)
	if err != nil {
		return false, boardError(err)
	}
	s.shown.PC = pc
	s.shown.Cycles = cycles
	arrived = cycles == now.Cycles
	if cycles >= from && cycles < now.Cycles {
		s.history.rewind(cycles)
	}
	if disagreement == "" {
		disagreement, err = s.compareWatched(ctx)
		if err != nil {
			return false, err
		}
	}
	if disagreement != "" {
		arrived = arrived && !slices.Contains(s.points.watches[:], true)
		s.disagrees = true
		s.hasDisagreed = true
		s.printf("the board disagrees with the reference, somewhere after cycle %d\n%s", from, disagreement)
		const outlook = "What follows is the board's state. The next move or set starts from the reference's"
		s.printf("%s.", withHint(outlook, s.options.MismatchHint))
	}
	return arrived, nil
}

// compareWatched reads the watched words, and describes the first that is not the reference's.
func (s *Session) compareWatched(ctx context.Context) (disagreement string, err error) {
	for _, p := range s.points.list {
		if !p.watch || len(p.addrs) == 0 {
			continue
		}
		first, last := slices.Min(p.addrs), slices.Max(p.addrs)
		if _, err := s.words(ctx, first, int(last-first)+1); err != nil {
			return "", err
		}
		for _, addr := range p.addrs {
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
