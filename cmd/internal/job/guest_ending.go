package job

import (
	"cmp"
	"errors"
	"fmt"

	"slxs"
	"slxs/cmd/internal/failure"
	"slxs/guest"
	"slxs/internal/text"
)

// ErrStepLimit means that a guest ran out of steps.
var ErrStepLimit = errors.New("the guest did not halt")

// A GuestEnding is where a guest stopped.
type GuestEnding struct {
	guest.Result
	// Source is the line of the last instruction, if the guest came from source.
	Source slxs.Line
	// Cycles counts those of the interpreter, if one ran.
	Cycles uint64

	file string
}

// Err returns the guest's run-time error, or ErrStepLimit. It is nil after a halt.
func (e *GuestEnding) Err() error {
	const longestExcerpt = 200
	place := cmp.Or(e.Source.String(), e.file)
	switch e.Status {
	case guest.Halted:
		return nil
	case guest.StepLimit:
		steps := text.Count(e.Steps, "step")
		err := fmt.Errorf("%s: %w within %s, and stands at address 0x%03x", place, ErrStepLimit, steps, e.Addr)
		return failure.Limit.Of(err)
	}
	excerpt := ""
	if e.Source.Number > 0 {
		excerpt = "\n    " + text.Clip(e.Source.Text, longestExcerpt)
	}
	err := fmt.Errorf("%s: %v at address 0x%03x, in step %d%s", place, e.Status, e.Addr, e.Steps, excerpt)
	return failure.Check.Of(err)
}
