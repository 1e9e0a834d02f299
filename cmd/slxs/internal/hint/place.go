package hint

import (
	"errors"

	"slxs/cmd/internal/job"
)

// forPlace covers the commands that take a board as it stands.
func forPlace(err error) string {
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
