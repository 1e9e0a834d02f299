// Package wave turns the VCD of a traced board into a waveform of some cycles, with the reference beside the core.
package wave

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const longestLine = 1 << 24 // bytes

// A Trace is the end of a VCD as Verilator writes it, with one declaration or change to a line.
type Trace struct {
	header  []byte // up to $enddefinitions
	signals []signal
	before  values // as they stood before the first step
	steps   []step
}

type signal struct {
	scope, name string
	bits        string // such as [15:0]; "" for a single bit
	code        string
}

// variable returns the signal's name, or that of the array of which it is a word.
func (s signal) variable() string {
	name, _, _ := strings.Cut(s.name, "[")
	return name
}

// A step holds the lines that change values at one time.
type step struct {
	time    uint64
	changes []byte
}

// values maps the code of each signal to the line that last set it.
type values map[string]*[]byte

func (v values) apply(changes []byte) {
	for line := range bytes.Lines(changes) {
		code := line[1 : len(line)-1]
		if space := bytes.LastIndexByte(line, ' '); space >= 0 {
			code = line[space+1 : len(line)-1]
		}
		last := v[string(code)]
		if last == nil {
			last = new([]byte)
			v[string(code)] = last
		}
		*last = append((*last)[:0], line...)
	}
}

// ReadTail reads a VCD of any length, and keeps at most its last mostSteps steps of time.
func ReadTail(r io.Reader, mostSteps int) (*Trace, error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 1<<16), longestLine)
	t := &Trace{before: values{}}
	if err := t.readHeader(lines); err != nil {
		return nil, err
	}
	for lines.Scan() {
		line := bytes.TrimSpace(lines.Bytes())
		switch {
		case len(line) < 2 || line[0] == '$':
		case line[0] == '#':
			time, err := strconv.ParseUint(string(line[1:]), 10, 64)
			if err != nil {
				return nil, fmt.Errorf("the trace has a bad time: %w", err)
			}
			next := step{time: time}
			if len(t.steps) == mostSteps {
				next.changes = t.steps[0].changes[:0] // saves an allocation for each step
				t.drop(1)
			}
			t.steps = append(t.steps, next)
		case len(t.steps) > 0:
			last := &t.steps[len(t.steps)-1]
			last.changes = append(append(last.changes, line...), '\n')
		}
	}
	return t, lines.Err()
}

func (t *Trace) readHeader(lines *bufio.Scanner) error {
	var scopes []string
	for lines.Scan() {
		words := strings.Fields(lines.Text())
		switch {
		case len(words) == 0:
			continue
		case words[0] == "$enddefinitions":
			return nil
		case words[0] == "$scope" && len(words) > 2:
			scopes = append(scopes, words[2])
		case words[0] == "$upscope" && len(scopes) > 0:
			scopes = scopes[:len(scopes)-1]
		case words[0] == "$var" && len(words) > 5:
			bits := strings.Join(words[5:len(words)-1], "")
			t.signals = append(t.signals, signal{strings.Join(scopes, "."), words[4], bits, words[3]})
		}
		t.header = append(append(t.header, lines.Bytes()...), '\n')
	}
	return errors.Join(errors.New("the trace ends within its header"), lines.Err())
}

// drop forgets the first steps, but not the values that they set.
func (t *Trace) drop(steps int) {
	for _, s := range t.steps[:steps] {
		t.before.apply(s.changes)
	}
	t.steps = t.steps[steps:]
}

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
