package hint

import (
	"errors"
	"fmt"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/suite"
	"slxs/cmd/internal/tvla"
)

// The debugger's texts take their hints as options, since they are no errors.
const (
	DebugLimit    = "--max-cycles changes that"
	DebugMismatch = `"slxs cosim" finds the first wrong cycle`
)

// forRun covers runs that do not end as they should.
func forRun(err error) string {
	var limit *job.CycleLimitError
	var missed *tvla.MissedError
	switch {
	case errors.As(err, &limit), errors.As(err, &missed) && !missed.Halted:
		return "; --max-cycles raises the limit"
	case errors.Is(err, tvla.ErrTooLong):
		return "; measure it in parts, with --from and --to"
	case errors.Is(err, job.ErrStepLimit):
		return "; --max-steps raises the limit"
	case errors.Is(err, job.ErrHung):
		return `; "slxs cosim" shows the instruction`
	case errors.Is(err, job.ErrGuestBinary):
		return `; "slxs guest run" takes it as it is`
	case errors.Is(err, board.ErrVerify):
		return `; "slxs cosim" lists the words, and "slxs regress" tests the memory`
	case errors.Is(err, suite.ErrEmptyShard):
		return "; raise --count, or use fewer shards"
	}
	return ""
}

// forStanding covers the commands that take a board as it stands.
func forStanding(err error) string {
	var refused *job.OtherProgramError
	var changed *job.ChangedCodeError
	switch {
	case errors.Is(err, job.ErrRunning):
		return `; wait for its halt, or stop it with "slxs board stop"`
	case errors.Is(err, job.ErrAlreadyHalted):
		return "; --restart starts again at PC 0"
	case errors.As(err, &refused):
		return `; flash it first, or add --force to use its names anyway`
	case errors.As(err, &changed):
		return `; "slxs board verify" lists the words`
	}
	return ""
}

// steadyCycles is how many cycles must average a whole number of clocks before that looks like a fixed time.
const steadyCycles = 16

// Clocks advises on a mismatch that lies in the clocks alone. It returns "" for any other result.
func Clocks(r *cosim.Result) string {
	if r == nil || r.Divergence == nil || r.Divergence.Kind != cosim.Clocks {
		return ""
	}
	const ifUneven = "if the core is meant to stall or overlap instructions, --any-clocks checks everything else"
	d := r.Divergence
	each := d.Actual.Clocks
	steady := d.Cycle == 1 && each > 0 && r.Board.Clocks == each*r.Board.Cycles
	if !steady {
		return ifUneven
	}
	ifFixed := fmt.Sprintf("if every instruction is meant to take %d, build with --define SLXS_CLOCKS_PER_CYCLE=%d, "+
		"or set CLOCKS_PER_CYCLE in your own slxs_system.v", each, each)
	if r.Board.Cycles < steadyCycles {
		return ifFixed + "; " + ifUneven
	}
	return fmt.Sprintf("%d cycles took %d clocks; %s", r.Board.Cycles, r.Board.Clocks, ifFixed)
}
