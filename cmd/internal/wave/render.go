package wave

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"slxs"
	"slxs/refsim"
)

// referenceScope is added to the design's signals. Its codes are longer than any that Verilator gives out.
const referenceScope = `$scope module reference $end
 $var wire 48 ref_cycle cycle [47:0] $end
 $var wire 1 ref_fault fault  $end
 $var wire 16 ref_expected_addr expected_addr [15:0] $end
 $var wire 17 ref_expected_value expected_value [16:0] $end
 $var wire 16 ref_expected_next_pc expected_next_pc [15:0] $end
$upscope $end
`

// A Run says what a trace is of.
type Run struct {
	Image slxs.Image
	// First is the first cycle wanted, and Retired the board's count where the trace ends.
	First, Retired uint64
	// CutIn, if not 0, is the cycle in which the last clock edge ended the board. It stands in for Retired.
	CutIn uint64
	// Fault is the cycle to mark, or 0.
	Fault uint64
	// Several says that the trace is of several runs and no one program, so it has no cycles or reference.
	Several bool
}

// A Form is a finished waveform.
type Form struct {
	VCD []byte
	// First is the first cycle in it. It is 0 if the trace shows no retire_o, and so has no reference beside it.
	First uint64

	clock  signal
	core   []signal
	start  uint64 // a time
	marker int64  // a time, or -1
}

// Render cuts the trace down to the run's cycles, and adds the reference.
func (t *Trace) Render(run Run) *Form {
	form := &Form{marker: -1, clock: t.find("clk_i")}
	var out bytes.Buffer
	out.Write(t.header)
	var moments []moment
	if !run.Several {
		moments = t.moments(run)
	}
	if moments != nil {
		early := max(0, slices.IndexFunc(moments, func(m moment) bool { return m.cycle >= run.First }))
		t.drop(early)
		moments = moments[early:]
		form.First = max(moments[0].cycle, 1)
		out.WriteString(referenceScope)
	}
	out.WriteString("$enddefinitions $end\n")
	form.core = t.worthShowing(t.find("retire_o").scope)

	machine := refsim.New(run.Image)
	for i, s := range t.steps {
		fmt.Fprintf(&out, "#%d\n", s.time)
		if i == 0 {
			form.start = s.time
			t.before.apply(s.changes) // the first step gives every value
			for _, code := range slices.Sorted(maps.Keys(t.before)) {
				out.Write(*t.before[code])
			}
		} else {
			out.Write(s.changes)
		}
		if moments == nil {
			continue
		}
		now := moments[i]
		begins := i == 0 || now.cycle != moments[i-1].cycle
		wrong := run.Fault > 0 && now.cycle == run.Fault
		if begins {
			writeReference(&out, machine, now.cycle, wrong)
		}
		if wrong && (begins || now.retires) {
			form.marker = int64(s.time)
		}
	}
	if run.Fault > 0 && run.Fault == run.CutIn && len(t.steps) > 0 {
		form.marker = int64(t.steps[len(t.steps)-1].time)
	}
	form.VCD = out.Bytes()
	return form
}

// writeReference runs the machine up to a cycle, and writes what it does there: x, if it has halted.
func writeReference(out *bytes.Buffer, machine *refsim.Machine, cycle uint64, wrong bool) {
	for running := true; running && machine.Cycles+1 < cycle; {
		_, running = machine.Step()
	}
	fault := 0
	if wrong {
		fault = 1
	}
	fmt.Fprintf(out, "b%b ref_cycle\n%dref_fault\n", cycle, fault)
	in := machine.Peek()
	if in.Halts() {
		out.WriteString("bx ref_expected_addr\nbx ref_expected_value\nbx ref_expected_next_pc\n")
		return
	}
	fmt.Fprintf(out, "b%016b ref_expected_addr\nb%017b ref_expected_value\nb%016b ref_expected_next_pc\n",
		in.B, in.Value, in.Next)
}

// GTKWave's flags for the lines that follow.
const (
	asHex     = "@22"
	asDecimal = "@24"
	asBit     = "@28"
	asHeading = "@200"
)

const (
	shownBefore = 130  // ns left of the marker
	zoom        = -5.6 // shows about 200 ns in a window of the size that is asked for
	mostSignals = 200  // of the core
	mostWords   = 32   // of an array
)

// worthShowing returns the signals of a scope, less the words of long arrays, which would crowd out the rest.
func (t *Trace) worthShowing(scope string) []signal {
	var signals []signal
	words := map[string]int{}
	for _, s := range t.signals {
		if s.scope == scope {
			signals = append(signals, s)
			words[s.variable()]++
		}
	}
	return slices.DeleteFunc(signals, func(s signal) bool { return words[s.variable()] > mostWords })
}

// SavePath returns the place of the save file that belongs beside a VCD.
func SavePath(vcd string) string { return strings.TrimSuffix(vcd, ".vcd") + ".gtkw" }

// SaveFile returns a GTKWave save file that opens the form, stored at vcd, on the reference and the core.
func (f *Form) SaveFile(vcd string) []byte {
	var out bytes.Buffer
	// GTKWave looks for the dump where it lies relative to the save file, if both paths are absolute.
	name := filepath.Base(vcd)
	fmt.Fprintf(&out, "[dumpfile] \"/%s\"\n[savefile] \"/%s\"\n", name, SavePath(name))
	fmt.Fprintf(&out, "[timestart] %d\n[size] 1200 640\n", max(int64(f.start), f.marker-shownBefore))
	fmt.Fprintf(&out, "*%f %d%s\n", zoom, f.marker, strings.Repeat(" -1", 26))
	out.WriteString("[signals_width] 270\n[sst_expanded] 0\n")

	shown := []signal{f.clock}
	show(&out, f.clock)
	if f.First > 0 {
		shown = append(shown, f.showReference(&out)...)
	}
	fmt.Fprintf(&out, "%s\n-core\n", asHeading)
	for _, s := range f.core[:min(len(f.core), mostSignals)] {
		isConstant := s.name == strings.ToUpper(s.name) // a VCD lists parameters as wires
		if !isConstant && s.name != f.clock.name && !slices.Contains(shown, s) {
			show(&out, s)
		}
	}
	return out.Bytes()
}

// showReference shows each expected value above the core's own, and returns those signals of the core.
func (f *Form) showReference(out *bytes.Buffer) (shown []signal) {
	fmt.Fprintf(out, "%s\nreference.cycle[47:0]\n%s\nreference.fault\n", asDecimal, asBit)
	for _, pair := range []struct{ expected, actual string }{
		{"", "retire_o"},
		{"expected_addr[15:0]", "retire_addr_o"},
		{"expected_value[16:0]", "retire_value_o"},
		{"expected_next_pc[15:0]", "retire_pc_o"},
	} {
		if pair.expected != "" {
			fmt.Fprintf(out, "%s\nreference.%s\n", asHex, pair.expected)
		}
		if i := slices.IndexFunc(f.core, func(s signal) bool { return s.name == pair.actual }); i >= 0 {
			show(out, f.core[i])
			shown = append(shown, f.core[i])
		}
	}
	return shown
}

func show(out *bytes.Buffer, s signal) {
	format := asHex
	if s.bits == "" {
		format = asBit
	}
	fmt.Fprintf(out, "%s\n%s.%s%s\n", format, s.scope, s.name, s.bits)
}
