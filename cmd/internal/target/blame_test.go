package target

import (
	"errors"
	"strings"
	"testing"

	"slxs/board"
)

func TestRivalsAreBlamedForLostAnswersOnly(t *testing.T) {
	if !lostAnswers(board.ErrSilent) || lostAnswers(board.ErrVerify) || lostAnswers(nil) {
		t.Error("lostAnswers misjudges an error")
	}
	if got := blameRivals(board.ErrSilent, nil); got != board.ErrSilent {
		t.Error(got)
	}
	got := blameRivals(board.ErrStalled, []string{"cat (pid 7)"})
	if !strings.Contains(got.Error(), "cat (pid 7)") || errors.Is(got, board.ErrStalled) {
		t.Error(got)
	}
}

func TestSimulatedBoardHasNoCableToBlame(t *testing.T) {
	stalled := errors.Join(board.ErrSilent, board.ErrStalled)
	for _, fault := range []error{stalled, board.ErrClosed, board.ErrReset} {
		got := blameDesign(fault)
		if errors.Is(got, fault) || !strings.Contains(got.Error(), "in the design") {
			t.Errorf("%v became %v, want the design blamed in its place", fault, got)
		}
	}
	for _, other := range []error{nil, board.ErrVerify} {
		if got := blameDesign(other); got != other {
			t.Errorf("%v became %v, want it unchanged", other, got)
		}
	}
}
