package wave

import (
	"fmt"
	"strings"
	"testing"

	"slxs"
)

// traceOf returns the trace of a core that retires in the clocks marked R. Clock n rises at 10n ns.
func traceOf(t *testing.T, clocks string, mostSteps int) *Trace {
	t.Helper()
	var vcd strings.Builder
	vcd.WriteString("$scope module core $end\n$var wire 1 ! clk_i $end\n$var wire 1 % retire_o $end\n" +
		"$var wire 4 & once [3:0] $end\n$upscope $end\n$enddefinitions $end\n#5\nb1010 &\n0!\n0%\n")
	for i, clock := range clocks {
		retire := strings.Count(string(clock), "R")
		fmt.Fprintf(&vcd, "#%d\n1!\n%d%%\n#%d\n0!\n", 10*i+10, retire, 10*i+15)
	}
	trace, err := ReadTail(strings.NewReader(vcd.String()), mostSteps)
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func TestMarkerIsOnTheRetirementOfTheFault(t *testing.T) {
	for clocks, want := range map[string]int64{"..R..R..R": 60, ".R......RR": 90, "RRR": 20} {
		form := traceOf(t, clocks, 100).Render(Run{Image: slxs.Image{}, First: 1, Retired: 3, Fault: 2})
		if form.marker != want {
			t.Errorf("%s: got the marker at %d, want %d", clocks, form.marker, want)
		}
	}
}

func TestTailKeepsValuesThatWereSetBeforeIt(t *testing.T) {
	form := traceOf(t, strings.Repeat(".R", 50), 12).Render(Run{First: 49, Retired: 50})
	vcd := string(form.VCD)
	if form.First != 49 || !strings.Contains(vcd, "b1010 &\n") || strings.Contains(vcd, "#960\n") {
		t.Errorf("want cycles 49 and 50 with the early value, got cycles from %d:\n%s", form.First, vcd)
	}
}
