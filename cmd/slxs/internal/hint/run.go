package hint

import (
	"errors"

	"slxs/board"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/suite"
)

// The debugger's texts take their hints as options, since they are no errors.
const (
	DebugLimit    = "--max-cycles changes that"
	DebugMismatch = `"slxs cosim" finds the first wrong cycle`
)

// forRun covers runs that do not end as they should.
func forRun(err error) string {
	var limit *job.CycleLimitError
	switch {
	case errors.As(err, &limit):
		return "; --max-cycles raises the limit"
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
