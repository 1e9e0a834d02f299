package tvla

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"slxs"
	"slxs/internal/text"
)

// A Kind says what a finding shows to depend on the input.
type Kind string

// The kinds. A finding of time has no T, and its Signal is "cycles" or "clocks".
const (
	Power Kind = "power"
	Time  Kind = "time"
)

// A Finding is the worst clock of one signal, in one line of source.
type Finding struct {
	Kind   Kind
	Signal string
	PC     slxs.Addr
	// Cycle counts from the program's start, and Clock from that of the cycle. Both count from 1.
	Cycle uint64
	Clock int
	T     float64
	// Before and After say what the signal held. They are "" for a flag, an array and the sum.
	Before, After string

	// cell is its place in the sums.
	cell int
}

// A Line tells lines of source apart. Without source, each instruction is a line.
type Line struct {
	source, call slxs.Line
	pc           slxs.Addr
}

// LineOf returns the line of an instruction.
func LineOf(p *slxs.Program, pc slxs.Addr) Line {
	span := p.SpanAt(pc)
	if span.Line.Number == 0 {
		return Line{pc: pc}
	}
	return Line{source: span.Line, call: span.Call}
}

// MostFindings limits those that are returned.
const MostFindings = 500

// conclude tests each cell.
func (s *session) conclude(b *bench, result *Result) error {
	var runs [uncounted]int
	runs[fixed], runs[random] = s.Traces/2, s.Traces/2
	if s.Traces%2 == 1 {
		runs[s.groupOf(s.Traces-1)]++
	}
	ts := make([]float64, s.clocks()*len(s.signals))
	result.Peaks = make([]float64, s.clocks())
	tested := 0
	for cell := range ts {
		t, varies := s.sums.welch(cell, runs)
		if varies {
			tested++
		}
		ts[cell] = t
		result.mayHide = result.mayHide || s.sums.variesOnlyAtRandom(cell, runs)
		if peak := &result.Peaks[cell/len(s.signals)]; math.Abs(t) > math.Abs(*peak) {
			*peak = t
		}
	}
	result.Threshold = threshold(tested, s.Traces)
	result.Findings = s.findingsIn(ts, result.Threshold)
	result.Labels = s.labels()
	return s.name(b, result.Findings)
}

// clocksOf returns the measured clocks of a cycle.
func (s *session) clocksOf(cycle uint64) (first, end int) {
	index := cycle - s.first.first - 1
	if index > 0 {
		first = int(s.ends[index-1])
	}
	return first, int(s.ends[index])
}

func (s *session) findingsIn(ts []float64, threshold float64) []Finding {
	type place struct {
		line   Line
		signal int
	}
	worst := map[place]Finding{}
	worstOfLine := map[Line]Finding{}
	for cycle, effect := range s.first.measured() {
		line := LineOf(s.Program, effect.PC)
		first, end := s.clocksOf(cycle)
		for cell := first * len(s.signals); cell < end*len(s.signals); cell++ {
			t, at := math.Abs(ts[cell]), place{line, cell % len(s.signals)}
			if t <= max(threshold, worst[at].T) {
				continue
			}
			f := Finding{Kind: Power, Signal: s.signals[at.signal].name, PC: effect.PC, Cycle: cycle, T: t, cell: cell}
			f.Clock = cell/len(s.signals) - first + 1
			worst[at] = f
			if t > worstOfLine[line].T {
				worstOfLine[line] = f
			}
		}
	}
	byT := func(a, b Finding) int { return cmp.Or(cmp.Compare(b.T, a.T), cmp.Compare(a.cell, b.cell)) }
	findings := slices.SortedFunc(maps.Values(worst), func(a, b Finding) int {
		return cmp.Or(byT(worstOfLine[LineOf(s.Program, a.PC)], worstOfLine[LineOf(s.Program, b.PC)]), byT(a, b))
	})
	return findings[:min(len(findings), MostFindings)]
}

func (s *session) labels() (passed []Label) {
	names := map[slxs.Addr]string{}
	for _, symbol := range s.Program.Names {
		if symbol.Kind == slxs.Label && names[symbol.Addr] == "" {
			names[symbol.Addr] = symbol.Name
		}
	}
	for cycle, effect := range s.first.measured() {
		if name := names[effect.PC]; name != "" {
			clock, _ := s.clocksOf(cycle)
			passed = append(passed, Label{Name: name, Clock: clock})
		}
	}
	return passed
}

// explainTime finds the cycle in which the odd run parts from the first.
func (s *session) explainTime(b *bench) (Finding, error) {
	odd := new(rehearsal)
	err := s.rehearse(odd, s.drawOf(s.odd))
	var missed *MissedError
	if err != nil && !errors.As(err, &missed) {
		return Finding{}, err
	}
	f := Finding{Kind: Time, Signal: "cycles", Before: text.Count(s.first.cycles(), "cycle")}
	var ends []uint32
	switch {
	case missed != nil:
		f.After = "no end: " + missed.Error()
		odd.end.Cycles = min(odd.end.Cycles, odd.first+s.first.cycles())
	case odd.cycles() != s.first.cycles():
		f.After = text.Count(odd.cycles(), "cycle")
		odd.end.Cycles = min(odd.end.Cycles, odd.first+s.first.cycles())
	default:
		ends = b.measure(odd, uncounted, false, nil).ends
	}
	others := odd.effects()
	index := 0
	for cycle, effect := range s.first.measured() {
		f.PC, f.Cycle = effect.PC, cycle
		if index < len(ends) && ends[index] != s.ends[index] {
			first, end := s.clocksOf(cycle)
			f.Signal = "clocks"
			f.Before, f.After = text.Count(end-first, "clock"), text.Count(int(ends[index])-first, "clock")
			break
		}
		if index >= len(others) || others[index].Next != effect.Next {
			break
		}
		index++
	}
	return f, nil
}

// witnesses is how many runs a word must agree with a signal in, to give it its name.
const witnesses = 24

// name says what each finding's signal held, by finding a word that has the same value in some random runs.
func (s *session) name(b *bench, findings []Finding) error {
	if len(findings) == 0 {
		return nil
	}
	var clocks []uint32
	for _, f := range findings {
		clocks = append(clocks, uint32(f.cell/len(s.signals)))
	}
	slices.Sort(clocks)
	clocks = slices.Compact(clocks)
	numbers := slices.IndexFunc(s.signals, func(s signal) bool { return s.bits == 0 })

	n := namer{program: s.Program}
	var probed [][]uint32
	for run := 0; len(probed) < witnesses; run++ {
		if s.groupOf(run) != random {
			continue
		}
		r := new(rehearsal)
		if err := s.rehearse(r, s.drawOf(run)); err != nil {
			return err
		}
		values := b.measure(r, uncounted, false, clocks).probed
		if len(values) != 2*numbers*len(clocks) {
			return errors.New("a run that is made again takes another time")
		}
		probed = append(probed, values)
		n.add(r)
	}

	inOrder := make([]*Finding, len(findings))
	for i := range findings {
		inOrder[i] = &findings[i]
	}
	slices.SortFunc(inOrder, func(a, b *Finding) int { return cmp.Compare(a.cell, b.cell) })
	for _, f := range inOrder {
		index := f.cell % len(s.signals)
		const fewestBits = 6 // a narrower signal is a flag or a state, and no word
		if s.signals[index].bits < fewestBits {
			continue
		}
		probe, _ := slices.BinarySearch(clocks, uint32(f.cell/len(s.signals)))
		n.advance(f.Cycle - s.first.first)
		for side, name := range []*string{&f.Before, &f.After} {
			var held values
			for run := range held {
				held[run] = probed[run][(2*probe+side)*numbers+index]
			}
			*name = n.nameOf(held, s.signals[index].bits)
		}
		if f.Before == f.After { // the names tell nothing
			f.Before, f.After = "", ""
		}
	}
	return nil
}
