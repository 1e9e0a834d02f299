package cosim

import (
	"context"
	"errors"

	"slxs"
	"slxs/board"
	"slxs/internal/expected"
)

const (
	// runUp is how many cycles before the suspects a trial starts. A pipeline's
	// faults show only when one instruction follows another without a stop.
	runUp = 16
	// replaysBeforeTransient is how often a program must run right before its fault is called transient.
	replaysBeforeTransient = 3
)

// search finds the first wrong cycle, given the window in which a difference showed. It first tries the commands
// that it relies on. A *MonitorFault may depend on the address or the data, so the reported trial checks again.
func (s *session) search(ctx context.Context, seen Window) (*Divergence, error) {
	if err := s.checkStores(ctx); err != nil {
		return nil, err
	}
	if err := s.checkSet(ctx); err != nil {
		return nil, err
	}
	found, err := s.searchByRestoring(ctx, seen)
	if found != nil || err != nil && !errors.Is(err, errNotLoaded) {
		return found, err
	}
	// The fault may depend on more of the past than a restored state holds.
	return s.searchByReplaying(ctx, seen, s.replay)
}

// searchByRestoring is quick: the trials of its bisection together run no more cycles than the program did.
// It returns nil unless a replay confirms the cycle, since starting in mid-program may bring out another fault.
func (s *session) searchByRestoring(ctx context.Context, seen Window) (*Divergence, error) {
	base := s.referenceAtStart()
	try := func(ctx context.Context, to uint64, look depth) (trial, error) {
		t, err := s.restoredTrial(ctx, base, to, look)
		if err == nil && t.agrees && to > runUp {
			err = base.Advance(ctx, to-runUp)
		}
		return t, err
	}
	return s.locate(ctx, seen, base, try, s.replay)
}

// searchByReplaying runs each trial from the program's start.
func (s *session) searchByReplaying(ctx context.Context, seen Window, replay trialRunner) (*Divergence, error) {
	repeats, err := failsAgain(ctx, replay, max(seen.Last, 1))
	if err == nil && !repeats && !s.repeated {
		return s.unlocated(ctx, Transient, seen)
	}
	var found *Divergence
	if err == nil && repeats {
		found, err = s.locate(ctx, seen, s.referenceAtStart(), replay, replay)
	}
	if found != nil {
		found.Resumed = s.Every > 0 && found.Cycle > 1 && (found.Cycle-1)%s.Every == 0
	}
	if found != nil || err != nil && !errors.Is(err, errNotLoaded) {
		return found, err
	}
	return s.unlocated(ctx, Intermittent, seen)
}

func failsAgain(ctx context.Context, replay trialRunner, to uint64) (bool, error) {
	for range replaysBeforeTransient {
		t, err := replay(ctx, to, hashed)
		if err != nil || !t.agrees {
			return true, err
		}
	}
	return false, nil
}

// locate returns nil unless the program is right up to one cycle, and wrong in the same way after it, twice each.
// try starts its trials from base, and the last trial is a replay.
func (s *session) locate(
	ctx context.Context, seen Window, base *expected.Machine, try, replay trialRunner,
) (*Divergence, error) {
	t, err := bisect(ctx, try, seen.Last)
	if err != nil || t.agrees || t.mistimedEarlier() {
		return nil, err
	}
	if t.to-1 > base.Cycles {
		control, err := try(ctx, t.to-1, hashed)
		if err != nil || !control.agrees {
			return nil, err
		}
	}
	again, err := replay(ctx, t.to, inspected)
	if err != nil || !again.endsLike(t, s.AnyClocks) {
		return nil, err
	}
	return s.explain(ctx, base, t)
}

// bisect returns the trial that ends in the first wrong cycle up to bad. That trial agrees if the fault
// did not repeat. It starts at cycle 0: memory may have gone wrong long before that changed a signature.
func bisect(ctx context.Context, try trialRunner, bad uint64) (trial, error) {
	good := uint64(0)
	bad = max(bad, 1)
	for bad-good > 1 {
		middle := good + (bad-good)/2
		t, err := try(ctx, middle, hashed)
		if err != nil {
			return t, err
		}
		if t.agrees {
			good = middle
		} else {
			bad = middle
		}
	}
	return try(ctx, bad, inspected)
}

// unlocated describes a fault of which only the window is known.
func (s *session) unlocated(ctx context.Context, kind Kind, seen Window) (*Divergence, error) {
	ref := s.referenceAtStart()
	if err := ref.Advance(ctx, max(seen.First, 1)-1); err != nil {
		return nil, err
	}
	return &Divergence{Kind: kind, Cycle: seen.First, Window: seen, Instruction: ref.Peek()}, nil
}

// A PowerUp calls use with a board that has just powered up, in the same state every time.
type PowerUp func(use func(*board.Board) error) error

// SearchFromPowerUp looks again for a fault that came and went, with a new power-up for each trial. That finds
// one which needs state that the board has lost since. r must be that of the first Run after such a power-up.
func (r *Result) SearchFromPowerUp(ctx context.Context, powerUp PowerUp, image slxs.Image, options Options) error {
	d := r.Divergence
	if d == nil || d.Kind != Transient && d.Kind != Intermittent {
		return nil
	}
	s := &session{Options: options, image: image}
	replay := func(ctx context.Context, to uint64, _ depth) (t trial, err error) {
		err = powerUp(func(b *board.Board) (err error) {
			s.board = b
			t, err = s.rerun(ctx, to)
			return err
		})
		return t, err
	}
	if d.Cycle == 0 {
		t, err := replay(ctx, 0, inspected)
		if err == nil && !t.agrees {
			d.Kind, d.NeedsPowerUp = Intermittent, true
		}
		return err
	}
	found, err := s.searchByReplaying(ctx, d.Window, replay)
	var fault *MonitorFault
	if errors.As(err, &fault) {
		found, err = &Divergence{Kind: Monitor, Window: d.Window, Monitor: fault}, nil
	}
	if err != nil || found.Kind == Transient {
		return err
	}
	found.NeedsPowerUp = found.Located()
	r.Divergence = found
	return nil
}

// rerun is a trial that sends the very commands of a Run, since a fault may depend on the clocks since power-up.
func (s *session) rerun(ctx context.Context, to uint64) (t trial, err error) {
	options := s.Options
	options.SkipSearch, options.FullDump, options.MaxCycles = true, false, to
	result, err := Run(ctx, s.board, s.image, options)
	if err != nil {
		return t, err
	}
	t = trial{to: to, ref: s.referenceAtStart(), got: result.Board, differences: result.Differences}
	if err := t.ref.Advance(ctx, to); err != nil {
		return t, err
	}
	if to == 0 {
		t.agrees = result.Match
		return t, nil
	}
	// Whether the core halts next belongs to the next cycle.
	t.agrees = result.Match || t.got.Cycles == to && t.ref.Agrees(t.got) && len(t.differences) == 0
	// A Run ends at a stop where only the reference has halted. The trial is to show what the board does there.
	if !t.agrees && t.ref.Cycles < to && t.ref.Agrees(t.got) && !t.got.Halted {
		t.got, err = s.board.Run(ctx, to, nil)
	}
	return t, err
}
