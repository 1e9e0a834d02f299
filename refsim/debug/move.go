package debug

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"slxs/internal/text"
	"slxs/refsim"
)

// move lets travel take the reference somewhere, has the board follow, and shows the place.
// travel returns why it stopped, if that needs saying.
func (s *Session) move(ctx context.Context, travel func() string) error {
	if s.disagrees {
		if err := s.loadBoard(ctx); err != nil {
			return err
		}
	}
	s.points.stoppers = nil
	reason := travel()
	arrived, err := s.followWithBoard(ctx)
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		s.printf("interrupted")
	} else if reason != "" && arrived {
		s.printf("%s", reason)
	}
	return s.showStop(ctx)
}

// forward runs at most the given cycles, or until done, which may be nil. Breakpoints and watchpoints stop it too.
func (s *Session) forward(ctx context.Context, cycles uint64, done stopper) (reason string) {
	stop := done
	if len(s.points.list) > 0 {
		stop = func(e *refsim.Effect) bool {
			reason = s.reasonToStop(e)
			return reason != "" || done != nil && done(e)
		}
	}
	limited := s.advance(ctx, cycles, stop)
	return cmp.Or(reason, limited)
}

// advance returns a message if it ran into the limit for one command.
func (s *Session) advance(ctx context.Context, cycles uint64, stop stopper) string {
	now := &s.history.now
	limit := now.Cycles + min(cycles, s.options.MaxCycles)
	stopped := s.history.forward(ctx, limit, stop)
	if !stopped && now.Cycles == limit && cycles > s.options.MaxCycles && !now.Halted() {
		most := text.Count(s.options.MaxCycles, "cycle")
		return withHint("still running after "+most+", the most for one command", s.options.LimitHint)
	}
	return ""
}

func parseCount(argument string) (uint64, error) {
	if argument == "" {
		return 1, nil
	}
	const mostCycles = 1<<48 - 1
	n, err := text.ParseCount(argument, 0, mostCycles)
	if err != nil {
		return 0, fmt.Errorf("%q is not a count of cycles", argument)
	}
	return n, nil
}

// counted is move for a command that takes a number.
func (s *Session) counted(ctx context.Context, argument string, travel func(n uint64) string) error {
	n, err := parseCount(argument)
	if err != nil {
		return err
	}
	return s.move(ctx, func() string { return travel(n) })
}

// repeated is move for a command that travels several times, unless it has a reason to stop.
func (s *Session) repeated(ctx context.Context, argument string, travel func() string) error {
	return s.counted(ctx, argument, func(n uint64) string {
		for ; n > 0 && ctx.Err() == nil; n-- {
			before := s.history.now.Cycles
			reason := travel()
			if reason != "" || s.history.now.Cycles == before {
				return reason
			}
		}
		return ""
	})
}

const forever uint64 = math.MaxUint64

func (s *Session) step(ctx context.Context, argument string) error {
	return s.counted(ctx, argument, func(n uint64) string { return s.forward(ctx, n, nil) })
}

func (s *Session) resume(ctx context.Context, _ string) error {
	return s.move(ctx, func() string { return s.forward(ctx, forever, nil) })
}

func (s *Session) reverseStep(ctx context.Context, argument string) error {
	return s.counted(ctx, argument, func(n uint64) string {
		now := s.history.now.Cycles
		return s.backTo(now - min(n, now))
	})
}

func (s *Session) backTo(cycles uint64) (reason string) {
	s.history.rewind(cycles)
	switch {
	case cycles > s.history.start():
		return ""
	case s.options.Start != nil:
		return "at the start, which is where the session attached"
	}
	return "at the start"
}

func (s *Session) reverseResume(ctx context.Context, _ string) error {
	return s.move(ctx, func() string {
		if len(s.points.list) == 0 {
			return s.backTo(0)
		}
		h := s.history
		cycles := h.now.Cycles
		var stoppers []*point
		for stoppers == nil && cycles > h.start() && ctx.Err() == nil {
			cycles, stoppers = s.lastStop(h.checkpointFor(cycles-1), cycles)
		}
		reason := s.backTo(cycles)
		e := h.now.Peek()
		return cmp.Or(s.stopFor(stoppers, &e), reason)
	})
}

func (s *Session) goTo(ctx context.Context, argument string) error {
	return s.counted(ctx, argument, func(cycles uint64) string {
		if now := s.history.now.Cycles; cycles > now {
			return s.advance(ctx, cycles-now, nil)
		}
		return s.backTo(cycles)
	})
}

func (s *Session) restart(ctx context.Context, _ string) error {
	s.history.rewind(0)
	for _, p := range s.points.list {
		p.hits = 0
	}
	if err := s.loadBoard(ctx); err != nil {
		return err
	}
	return s.resume(ctx, "")
}
