package target

import (
	"errors"
	"fmt"
	"strings"

	"slxs/board"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
)

// blameRivals explains lost answers by the other processes that have the port open.
// The result does not wrap err, whose advice on cables would mislead.
func blameRivals(err error, rivals []string) error {
	if len(rivals) == 0 {
		return err
	}
	return fmt.Errorf("%v\n%s has the port open too, and may be taking the answers. Close it",
		err, strings.Join(rivals, " and "))
}

// blameDesign explains a fault of the link to a simulated board, which has no cable to check.
func blameDesign(err error) error {
	var failed *virtual.Failure
	linkFault := lostAnswers(err) || errors.Is(err, board.ErrReset)
	if !linkFault || errors.As(err, &failed) {
		return err
	}
	blamed := fmt.Errorf("%v; the board is simulated, so look for the cause in the design", err)
	if errors.Is(err, board.ErrClosed) {
		return blamed
	}
	return misbehaviour{blamed}
}

// A misbehaviour is a fault of the link that only the design can have caused, since a simulated line is perfect.
type misbehaviour struct{ error }

// Misbehaved reports whether err says that a simulated board fell silent, or broke the protocol.
func Misbehaved(err error) bool {
	return errors.Is(err, board.ErrProtocol) || errors.As(err, new(misbehaviour))
}

func lostAnswers(err error) bool {
	return errors.Is(err, board.ErrRetries) || errors.Is(err, board.ErrSilent) || errors.Is(err, board.ErrClosed)
}

// Classify makes the design's own failure a failed check, and any other error of a board trouble.
func Classify(err error) error {
	if errors.As(err, new(*virtual.Failure)) {
		return failure.Check.Of(err)
	}
	return failure.Trouble.Of(err)
}
