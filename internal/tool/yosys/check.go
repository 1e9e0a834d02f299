package yosys

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/tool"
)

// ErrStructure reports Verilog that a simulator runs one way, and that Yosys would build another way.
var ErrStructure = errors.New("synthesis would change the design")

// ErrNoCircuit reports that Yosys ran to its end, and left nothing that can be checked.
var ErrNoCircuit = errors.New("yosys gave no circuit to check")

const (
	circuitFile = "slxs.circuit.json"
	// asWritten puts a buffer in each assignment, so that every signal keeps nets of its own.
	// An older Yosys would mix the places of the instances into those of their signals.
	asWritten = "hierarchy -check -top %s; setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; " +
		"setattr -unset src * %%C; insbuf; proc -noopt; insbuf; flatten; insbuf; "
	// folded drops what constants cut off, such as a feature that is tied low.
	folded = "opt -keepdc -fine -nodffe -nosdff; "

	shownFaults = 10
)

// A fault is what is wrong with some bits of a signal.
type fault struct {
	signal string
	bits   []int
	place  place
	what   string
	// mayFold says that it does no harm if constants cut the bits off.
	mayFold, isLatch bool
}

// check looks for what Yosys only warns of, or passes in silence. It is a run of its own, since any further pass in a
// job's script would change its cells. Only signals that reach a pin count.
func (s *reading) check(ctx context.Context, job Job) error {
	written, log, err := s.circuit(ctx, job, "")
	if err != nil {
		return err
	}
	faults := slices.Concat(s.hiddenAssignments(written), written.faults(log))
	if len(faults) == 0 && written.loop() == nil {
		return nil
	}
	if certain := slices.DeleteFunc(slices.Clone(faults), func(f fault) bool { return f.mayFold }); len(certain) > 0 {
		faults = certain // Yosys cannot be trusted to fold a net with two drivers, so the rest must wait
	} else {
		simplified, _, err := s.circuit(ctx, job, folded)
		if err != nil {
			return err
		}
		faults = slices.DeleteFunc(faults, func(f fault) bool { return !simplified.suffers(f) })
		faults = append(faults, simplified.loopFault(written)...)
	}
	if len(faults) == 0 {
		return nil
	}
	var lines []string
	for _, f := range faults {
		where := locate(s.origins, f.place.String())
		lines = append(lines, fmt.Sprintf("%s: %s %s", where, f.signal, locate(s.origins, f.what)))
	}
	return fmt.Errorf("%w:\n%s", ErrStructure, tool.FirstLines(lines, shownFaults))
}

func (s *reading) circuit(ctx context.Context, job Job, passes string) (*circuit, string, error) {
	script := readCells(job.Design.Family) + fmt.Sprintf(asWritten, job.Top) + passes
	script += "json -o " + circuitFile + " " + job.Top
	ran, err := s.attempt(ctx, job, script, circuitFile)
	if errors.Is(err, errNoOutput) {
		return nil, "", ErrNoCircuit
	}
	if err != nil {
		return nil, "", err
	}
	c, err := parseCircuit(ran.outputs[circuitFile], job.Top)
	return c, ran.log, err
}

// implicitWarning has the file, the line and the name.
var implicitWarning = regexp.MustCompile(
	"(?m)^(.+?):(\\d+)[\\d.-]*: Warning: Identifier `\\\\(.+)' is implicitly declared")

// faults returns the first fault of each signal. Loops are found apart.
func (c *circuit) faults(log string) []fault {
	implicit := implicitWarning.FindAllStringSubmatch(log, -1)
	mayBeSpare := c.spareEntries()
	var faults []fault
	for _, name := range c.signals() {
		w := c.Wires[name]
		declared := placeOf(w.Attributes.Src)
		undriven := c.liveBits(w, func(bit int, n net) bool {
			return len(c.drivers[n]) == 0 && !w.startsSet(bit) && !mayBeSpare[n]
		})
		contested := c.liveBits(w, func(_ int, n net) bool { return len(c.firmDrivers(n)) > 1 })
		latched := c.liveBits(w, func(_ int, n net) bool { return c.latchOf(n) != nil })
		used := c.liveBits(w, func(int, net) bool { return true })
		undeclared := ""
		for _, match := range implicit {
			if declared.String() == match[1]+":"+match[2] && strings.HasSuffix("."+name, "."+match[3]) {
				undeclared = match[3]
			}
		}

		f := fault{signal: name, mayFold: true}
		switch {
		case strings.Contains(undeclared, ".") && undriven != nil:
			f.bits = undriven
			f.what = "would have no driver: Yosys does not follow the hierarchical name " + undeclared + "; use a port"
		case undeclared != "" && !strings.Contains(undeclared, ".") && used != nil:
			f.bits, f.what = used, "is not declared, so it is an implicit wire of one bit"
		case contested != nil:
			f.what, f.mayFold = "has more than one driver"+c.driverPlaces(w.Bits[contested[0]]), false
		case undriven != nil:
			f.bits, f.what = undriven, "is read, but nothing drives it"
			if len(undriven) < len(used) {
				f.what = fmt.Sprintf("is read, but nothing drives %d of its %d bits", len(undriven), len(w.Bits))
			}
		case latched != nil:
			f.bits, f.isLatch = latched, true
			f.what = "would be a latch; assign it on every path through its block"
			f.place = placeOf(c.latchOf(w.Bits[latched[0]]).Attributes.Src)
		default:
			continue
		}
		f.place = cmp.Or(f.place, c.placeOfSignal(name))
		faults = append(faults, f)
	}
	return faults
}

func (c *circuit) liveBits(w wire, has func(bit int, n net) bool) []int {
	var bits []int
	for bit, n := range w.Bits {
		if c.live[n] && has(bit, n) {
			bits = append(bits, bit)
		}
	}
	return bits
}

// startsSet reports a bit with an initial value, which is a constant if nothing drives it.
func (w wire) startsSet(bit int) bool {
	digits := w.Attributes.Init
	return bit < len(digits) && digits[len(digits)-1-bit] != 'x'
}

var arrayIndex = regexp.MustCompile(`(\[\d+\])+$`)

// spareEntries returns the nets of the tables that are filled in part, and read at an index. The index may well never
// reach the rest.
func (c *circuit) spareEntries() map[net]bool {
	tables := map[string][]net{}
	for name, w := range c.Wires {
		if array := arrayIndex.ReplaceAllString(name, ""); array != name {
			tables[array] = append(tables[array], w.Bits...)
		}
	}
	for name, cell := range c.Cells {
		if cell.Type == "$shiftx" || cell.Type == "$bmux" {
			tables[name] = cell.Connections["A"]
		}
	}
	spare := map[net]bool{}
	for _, nets := range tables {
		isFilled := slices.ContainsFunc(nets, func(n net) bool { return len(c.drivers[n]) > 0 })
		for _, n := range nets {
			spare[n] = spare[n] || isFilled
		}
	}
	return spare
}

// firmDrivers returns those that never let go, of a net that has several.
func (c *circuit) firmDrivers(n net) []driver {
	if len(c.drivers[n]) < 2 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.drivers[n]), func(d driver) bool { return c.mayFloat(d, map[net]bool{}) })
}

// driverPlaces names the blocks that drive a net, if each is known. A plain assignment has no place.
func (c *circuit) driverPlaces(n net) string {
	var places []string
	for _, d := range c.firmDrivers(n) {
		if d.cell == nil || d.cell.Attributes.Src == "" {
			return ""
		}
		places = append(places, placeOf(d.cell.Attributes.Src).String())
	}
	slices.Sort(places)
	return ", at " + strings.Join(places, " and ")
}

func (c *circuit) latchOf(n net) *cell {
	for _, d := range c.drivers[n] {
		if d.cell != nil && d.cell.isLatch() {
			return d.cell
		}
	}
	return nil
}

// suffers reports whether a fault of the design as written is still in this simplified circuit.
func (c *circuit) suffers(f fault) bool {
	nets := c.Wires[f.signal].Bits
	return slices.ContainsFunc(f.bits, func(bit int) bool {
		return bit < len(nets) && c.live[nets[bit]] && (!f.isLatch || c.latchOf(nets[bit]) != nil)
	})
}

// loopFault names the signals of one loop, if there is any.
func (c *circuit) loopFault(written *circuit) []fault {
	loop := c.loop()
	if loop == nil {
		return nil
	}
	what := "depends on itself within one clock: a combinational loop"
	names := c.signalsOn(loop)
	if names == nil {
		return []fault{{signal: "a value", place: placeOf(c.drivers[loop[0]][0].cell.Attributes.Src), what: what}}
	}
	const shownSignals = 6
	if len(names) > 1 {
		what += " through " + strings.Join(names[1:min(len(names), shownSignals)], ", ")
	}
	return []fault{{signal: names[0], place: written.placeOfSignal(names[0]), what: what}}
}

// signalsOn returns the signals that hold one of the nets, innermost first, and ports after the wires below them.
func (c *circuit) signalsOn(nets []net) []string {
	var names []string
	for _, name := range c.signals() {
		if slices.ContainsFunc(c.Wires[name].Bits, func(n net) bool { return slices.Contains(nets, n) }) {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int {
		lineOf := func(name string) int { return placeOf(c.Wires[name].Attributes.Src).line }
		return cmp.Or(strings.Count(b, ".")-strings.Count(a, "."), lineOf(b)-lineOf(a))
	})
	return names
}
