package cosim

import (
	"context"
	"errors"
	"slices"

	"slxs/board"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// A trial is a run from a state that the reference knows, to a given cycle.
type trial struct {
	to     uint64
	ref    *expected.Machine // at to, or at its halt
	got    wire.State
	agrees bool
	// differences are read only if the trial is inspected.
	differences []Difference
}

// A depth says how much a trial learns about a memory that differs.
type depth int

const (
	hashed depth = iota
	inspected
)

// A trialRunner makes a trial that ends at a cycle.
type trialRunner func(ctx context.Context, to uint64, look depth) (trial, error)

// errNotLoaded means that a trial could not start, since a word of memory does not take its value.
var errNotLoaded = errors.New("the memory did not load")

// restoredTrial starts the board from a state of the reference.
func (s *session) restoredTrial(
	ctx context.Context, base *expected.Machine, to uint64, look depth,
) (t trial, err error) {
	ref := *base
	ref.LastAddr, ref.LastValue = 0, 0 // as on a board whose state was just set
	t = trial{to: to, ref: &ref}
	if err := s.restore(ctx, &ref, look); err != nil {
		return t, err
	}
	t.got, err = s.board.Run(ctx, to, nil)
	if err != nil {
		return t, err
	}
	err = t.judge(ctx, s.board, look)
	return t, err
}

// replay runs the program as the first run did: freshly loaded, from the start, and with the same stops.
func (s *session) replay(ctx context.Context, to uint64, look depth) (t trial, err error) {
	t = trial{to: to, ref: s.referenceAtStart()}
	err = s.board.Flash(ctx, s.image)
	if errors.Is(err, board.ErrVerify) {
		return t, errNotLoaded
	}
	if err != nil {
		return t, err
	}
	for {
		limit := s.nextStop(t.got.Cycles, to)
		t.got, err = s.board.Run(ctx, limit, nil)
		if err != nil {
			return t, err
		}
		if limit == to || t.got.Cycles != limit || t.got.Halted {
			break
		}
	}
	err = t.judge(ctx, s.board, look)
	return t, err
}

// nextStop returns the cycle at which a run that stands at one, and is to reach end, stops next.
func (s *session) nextStop(at, end uint64) uint64 {
	if s.Every > 0 && s.Every < end-at {
		return at + s.Every
	}
	return end
}

func (t *trial) judge(ctx context.Context, b *board.Board, look depth) (err error) {
	if err := t.ref.Advance(ctx, t.to); err != nil {
		return err
	}
	stateAgrees := t.ref.Agrees(t.got) && (t.ref.Cycles == t.to || t.got.Halted)
	switch {
	case look == inspected:
		t.differences, err = readDifferences(ctx, b, &t.ref.Mem)
		t.agrees = stateAgrees && len(t.differences) == 0
	case stateAgrees:
		t.agrees, err = b.Equals(ctx, &t.ref.Mem)
	}
	return err
}

// endsLike reports whether two inspected trials left the board the same.
func (t trial) endsLike(other trial, anyClocks bool) bool {
	if anyClocks {
		t.got.Clocks = other.got.Clocks
	}
	return t.got == other.got && slices.Equal(t.differences, other.differences)
}

// mistimedEarlier reports a trial whose only fault is in clocks that cancel out. They were wrong before its last
// cycle, where another trial found them right, so this one says nothing against that cycle.
func (t trial) mistimedEarlier() bool {
	onTime := t.got
	onTime.Mistimed = false
	return t.got.Mistimed && t.got.Cycles == t.to && t.ref.Timing != expected.AnyClocks && t.ref.Agrees(onTime)
}
