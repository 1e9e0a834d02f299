package verdict

import (
	"errors"
	"strings"
	"testing"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
)

func TestSimulatedBoardHasNoCableToBlame(t *testing.T) {
	stalled := errors.Join(board.ErrSilent, board.ErrStalled)
	for _, fault := range []error{stalled, board.ErrClosed, board.ErrReset} {
		got := blameDesign(fault, InUse)
		if errors.Is(got, fault) || !strings.Contains(got.Error(), "in the design") {
			t.Errorf("%v became %v, want the design blamed in its place", fault, got)
		}
	}
	for _, other := range []error{nil, board.ErrVerify} {
		if got := blameDesign(other, InUse); !errors.Is(got, other) {
			t.Errorf("%v became %v, want it unchanged", other, got)
		}
	}
}

// The scripts run every other kind of reproducer. A netlist takes too long to synthesise for that.
func TestAReproducerNamesItsNetlist(t *testing.T) {
	v := Verdict{
		Board:   target.Choice{RTL: "my rtl", Netlist: "upduino", PowerSeed: 7},
		Options: cosim.Options{MaxCycles: 3},
	}
	const want = "slxs cosim gcd --rtl 'my rtl' --netlist upduino --power-seed 7 --max-cycles 3"
	if got := v.Reproduce("gcd", load.Options{}); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAReproducerKeepsOverriddenConstants(t *testing.T) {
	options := load.Options{Constants: []string{"A=1", "B=1 << 2"}}
	if got := new(Verdict).Reproduce("p", options); !strings.HasPrefix(got, "slxs cosim p -D A=1 -D 'B=1 << 2' ") {
		t.Errorf("got %s", got)
	}
}
