// Package verdict turns a program and a board into a verdict. Every command that runs on a board asks it, so one
// fault gets one answer.
//
// A Bench is where the program runs: the board on a port, or a simulated one that is powered up afresh for each
// use. Bench.Compare co-simulates there, and follows up whatever goes wrong:
//
//   - A mismatch is searched for its first wrong cycle. If it does not repeat on the used board, the search starts
//     again from power-up, where the bench can do that.
//   - A breakdown ends the run with no comparison: the design fails an assertion, falls silent, or breaks the
//     protocol. On a port it counts only if it repeats and the board answers afterwards, as the cable may be to blame.
//
// A Verdict holds all that it takes to fail again, and so gives the reproducer and the waveform.
package verdict

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/target"
	"slxs/refsim"
)

// A Verdict is how a program fared on a board.
type Verdict struct {
	Image   slxs.Image
	Options cosim.Options
	Board   target.Choice

	// Result is the comparison. It is nil if a breakdown came first.
	Result    *cosim.Result
	Breakdown *Breakdown
}

// Passed reports a match to which the design's final blocks had no objection.
func (v *Verdict) Passed() bool { return v.Breakdown == nil && v.Result.Match }

// Mismatched reports whether the board left the reference. A breakdown may have followed.
func (v *Verdict) Mismatched() bool { return v.Result != nil && !v.Result.Match }

// FailedInUse reports a failure that is more than a final block's objection.
func (v *Verdict) FailedInUse() bool { return v.Result == nil || !v.Result.Match }

// Fault returns the first fault of a verdict that failed. For a breakdown, only its kind and cycle are known.
func (v *Verdict) Fault() *cosim.Divergence {
	if v.Mismatched() {
		return v.Result.Divergence
	}
	cycle := v.Breakdown.Cycle
	d := &cosim.Divergence{Kind: v.Breakdown.Kind, Cycle: cycle, Window: cosim.Window{First: cycle, Last: cycle}}
	if cycle > 0 {
		machine := refsim.New(v.Image)
		_, _ = machine.Run(context.Background(), cycle-1) // only its context can fail it
		d.Instruction = machine.Peek()
	}
	return d
}

// Explain describes a failure in the program's own names.
func (v *Verdict) Explain(p *slxs.Program) string {
	var parts []string
	if v.Mismatched() {
		parts = append(parts, v.Result.Explain(p))
	}
	if v.Breakdown != nil {
		parts = append(parts, v.Breakdown.Error())
	}
	return strings.Join(parts, "\n")
}

// Compare runs the image on the board and on the reference. A failure is a Verdict; an error is trouble.
func (b *Bench) Compare(ctx context.Context, image slxs.Image, options cosim.Options) (*Verdict, error) {
	v, err := b.compareOnce(ctx, image, options)
	switch {
	case err != nil:
		return nil, err
	case b.Simulated() && v.Result == nil:
		return cmp.Or(b.mismatchBefore(ctx, v), v), ctx.Err()
	case b.Simulated():
		return v, b.searchFromPowerUp(ctx, v)
	case v.Breakdown != nil:
		return b.confirm(ctx, v)
	}
	return v, nil
}

func (b *Bench) compareOnce(ctx context.Context, image slxs.Image, options cosim.Options) (*Verdict, error) {
	v := &Verdict{Image: image, Options: options, Board: b.Choice()}
	err := b.Use(ctx, func(client *board.Board) (err error) {
		v.Result, err = cosim.Run(ctx, client, image, options)
		return err
	})
	return v, v.keepBreakdown(err)
}

// keepBreakdown returns err, unless that is a breakdown.
func (v *Verdict) keepBreakdown(err error) error {
	if errors.As(err, &v.Breakdown) {
		return nil
	}
	return err
}

func (b *Bench) searchFromPowerUp(ctx context.Context, v *Verdict) error {
	again := b.quietly()
	powerUp := func(use func(*board.Board) error) error {
		err := again.Use(ctx, use)
		var broke *Breakdown
		if errors.As(err, &broke) && broke.Phase == AtPowerOff {
			return nil // a final block may object to a run that was cut short
		}
		return err
	}
	return v.keepBreakdown(v.Result.SearchFromPowerUp(ctx, powerUp, v.Image, v.Options))
}

// mismatchBefore returns a mismatch at a stop before the design failed, or nil. The board runs ahead of the stop
// that is being compared, so the wake of a fault can end the simulation before the fault itself is noticed.
func (b *Bench) mismatchBefore(ctx context.Context, broken *Verdict) *Verdict {
	options := broken.Options
	if options.Every == 0 || broken.Breakdown.Cycle <= options.Every {
		return nil
	}
	lastGood := broken.Breakdown.Cycle - 1
	options.MaxCycles = lastGood - lastGood%options.Every
	earlier, err := b.quietly().compareOnce(ctx, broken.Image, options)
	if err != nil || !earlier.Mismatched() || b.searchFromPowerUp(ctx, earlier) != nil {
		return nil // the design's own failure stands
	}
	earlier.Breakdown = nil
	return earlier
}

// confirm runs again what broke down on a port. A silence that comes only once may as well be the line's.
func (b *Bench) confirm(ctx context.Context, first *Verdict) (*Verdict, error) {
	second, err := b.compareOnce(ctx, first.Image, first.Options)
	if err == nil && second.Passed() {
		return nil, first.Breakdown.Trouble()
	}
	return second, err
}
