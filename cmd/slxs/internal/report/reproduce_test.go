package report

import (
	"strings"
	"testing"

	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
)

// The scripts run every other kind of reproducer. A netlist takes too long to synthesise for that.
func TestAReproducerNamesItsNetlist(t *testing.T) {
	replay := Replay{
		Program: "gcd",
		Board:   target.Choice{RTL: "my rtl", Netlist: "upduino", PowerSeed: 7},
		Options: cosim.Options{MaxCycles: 3},
	}
	const want = "slxs cosim gcd --rtl 'my rtl' --netlist upduino --power-seed 7 --max-cycles 3"
	if got := replay.Command(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAReproducerKeepsOverriddenConstants(t *testing.T) {
	replay := Replay{Program: "p", Load: load.Options{Constants: []string{"A=1", "B=1 << 2"}}}
	if got := replay.Command(); !strings.HasPrefix(got, "slxs cosim p -D A=1 -D 'B=1 << 2' ") {
		t.Errorf("got %s", got)
	}
}
