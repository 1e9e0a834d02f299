package wave

import (
	"bytes"
	"strings"
)

// find returns the signal of that name that is nearest to the top, or the zero signal.
func (t *Trace) find(name string) (found signal) {
	for _, s := range t.signals {
		nearer := found.code == "" || strings.Count(s.scope, ".") < strings.Count(found.scope, ".")
		if s.name == name && nearer {
			found = s
		}
	}
	return found
}

// levels returns whether a signal of one bit is high in each step.
func (t *Trace) levels(s signal) []bool {
	rise, fall := []byte("1"+s.code+"\n"), []byte("0"+s.code+"\n")
	high := t.before[s.code] != nil && bytes.Equal(*t.before[s.code], rise)
	levels := make([]bool, len(t.steps))
	for i, step := range t.steps {
		for line := range bytes.Lines(step.changes) {
			high = bytes.Equal(line, rise) || high && !bytes.Equal(line, fall)
		}
		levels[i] = high
	}
	return levels
}

// A moment is the place of a step in the program's run.
type moment struct {
	cycle   uint64 // the instruction that retires in this clock, or is the next to
	retires bool   // this step is the edge on which it does
}

// moments numbers the steps back from the end, where the board's count is known.
// It returns nil if the trace does not show them.
func (t *Trace) moments(run Run) []moment {
	clock, retire := t.find("clk_i"), t.find("retire_o")
	if clock.code == "" || retire.code == "" || len(t.steps) < 2 {
		return nil
	}
	clockHigh, retireHigh := t.levels(clock), t.levels(retire)
	moments := make([]moment, len(t.steps))
	cycle := run.Retired + 1
	if run.CutIn > 0 {
		cycle = run.CutIn
		for _, high := range retireHigh[len(retireHigh)-2:] { // the clocks on each side of the edge
			if high {
				cycle++
			}
		}
	}
	for i := len(moments) - 1; i >= 0; i-- {
		endsClock := i == len(moments)-1 || clockHigh[i+1]
		if endsClock && retireHigh[i] && cycle > 0 {
			cycle--
		}
		moments[i] = moment{cycle: cycle, retires: clockHigh[i] && retireHigh[i]}
	}
	return moments
}
