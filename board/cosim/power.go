package cosim

import (
	"context"
	"errors"

	"slxs"
	"slxs/board"
)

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
