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
