package bitstream

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"slxs/internal/text"
)

// A bit is a net's number in Yosys's JSON, or a constant such as "x".
type bit string

func (b *bit) UnmarshalJSON(data []byte) error {
	*b = bit(data)
	return nil
}

type attributes struct{ Src, HDLName string }

// A module is the flat top in Yosys's JSON.
type module struct {
	NetNames map[string]wire
	Cells    map[string]cell
}

type wire struct {
	Bits         []bit
	Offset, UpTo int
	Attributes   attributes
}

type cell struct {
	Attributes  attributes
	Directions  map[string]string `json:"port_directions"`
	Connections map[string][]bit
}

// A signal is a bit as the source names it.
type signal struct{ name, place string }

// netNames turns the names of nets and cells after synthesis, most of which Yosys made up, into the user's.
type netNames struct {
	module
	// locate returns the user's path for a file, or "" for one of Yosys's own.
	locate  func(file string) string
	bits    map[string]bit // by nextpnr's name for the net
	signals map[bit]signal
	// instances holds the positions of modules' instances, which older Yosys adds to all that was inside them.
	instances map[position]bool
}

func (d *design) readNames(ctx context.Context) (*netNames, error) {
	result, err := d.synthesise(ctx)
	if err != nil {
		return nil, err
	}
	var cells struct{ Modules map[string]module }
	data, err := result.ReadFile(synthesised)
	if err == nil {
		err = json.Unmarshal(data, &cells)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the cells from Yosys: %w", err)
	}
	return newNetNames(cells.Modules[d.Board.Top()], func(file string) string {
		origin := result.Locate(file)
		if origin == file && d.Project.Sources[file] == nil {
			return ""
		}
		return origin
	}), nil
}

func newNetNames(top module, locate func(string) string) *netNames {
	n := &netNames{module: top, locate: locate}
	n.bits, n.signals, n.instances = map[string]bit{}, map[bit]signal{}, map[position]bool{}
	for _, name := range slices.SortedFunc(maps.Keys(top.NetNames), preferName) {
		w := top.NetNames[name]
		place := n.declaration(name, w.Attributes)
		for i, b := range w.Bits {
			if w.UpTo != 0 {
				i = len(w.Bits) - 1 - i
			}
			full := name
			if len(w.Bits) > 1 {
				full = fmt.Sprintf("%s[%d]", name, w.Offset+i)
			}
			n.bits[full] = b
			if _, named := n.signals[b]; !named && place != "" {
				n.signals[b] = signal{name: strings.TrimPrefix(full, systemScope), place: place}
			}
		}
	}
	return n
}

const systemScope, coreScope = "shell.system.", "shell.system.core."

// preferName orders the many names of one net: the core's first, since users write that, and then the shortest.
func preferName(a, b string) int {
	rank := func(name string) int {
		if strings.HasPrefix(name, coreScope) {
			return 0
		}
		return 1
	}
	return cmp.Or(rank(a)-rank(b), len(a)-len(b), cmp.Compare(a, b))
}

// A position is a stretch of the user's source. Its width is 0 if it is not within one line.
type position struct {
	file                string
	line, column, width int
}

func (p position) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

var positionPattern = regexp.MustCompile(`^(.+):([1-9]\d*)\.(\d+)(?:-(\d+)\.(\d+))?$`)

// positions reads a src attribute.
func (n *netNames) positions(src string) (found []position) {
	for _, word := range strings.Split(src, "|") {
		match := positionPattern.FindStringSubmatch(word)
		if match == nil || n.locate(match[1]) == "" {
			continue
		}
		p := position{file: n.locate(match[1])}
		p.line, _ = strconv.Atoi(match[2])
		p.column, _ = strconv.Atoi(match[3])
		if end, _ := strconv.Atoi(match[5]); match[4] == match[2] {
			p.width = end - p.column
		}
		found = append(found, p)
	}
	return found
}

// declaration returns where a wire is declared, or "" if Yosys made it. It also learns where the instances are.
func (n *netNames) declaration(name string, of attributes) string {
	found := n.positions(of.Src)
	leaf := name[strings.LastIndex(name, ".")+1:]
	if strings.Contains(name, ".") && !strings.HasSuffix(of.HDLName, leaf) {
		return ""
	}
	// A declaration covers just the name.
	i := slices.IndexFunc(found, func(p position) bool { return p.width == len(leaf) || len(found) == 1 })
	if i < 0 {
		return ""
	}
	for _, other := range found {
		if other != found[i] {
			n.instances[other] = true
		}
	}
	return found[i].String()
}

// describe names a net, or else the expression that drives it. It fails for the logic that Yosys rewrote.
func (n *netNames) describe(net string) (_ signal, known bool) {
	b, found := n.bits[net]
	if s, named := n.signals[b]; named || !found {
		return s, named
	}
	for _, c := range n.Cells {
		for port, bits := range c.Connections {
			if c.Directions[port] != "output" || !slices.Contains(bits, b) {
				continue
			}
			for _, p := range n.positions(c.Attributes.Src) {
				if !n.instances[p] {
					return signal{name: "(an expression)", place: p.String()}, true
				}
			}
		}
	}
	return signal{}, false
}

var (
	// packedSuffix is what nextpnr-ice40 adds to the name of a cell.
	packedSuffix = regexp.MustCompile(`_(LC|DFFLC|RAM)$`)
	// ramSuffix numbers the blocks of one memory.
	ramSuffix = regexp.MustCompile(`(\.\d+){2,3}$`)
)

// end names the register or the memory that a path's last cell is, or shares a logic cell with.
func (n *netNames) end(packed string) signal {
	name := packedSuffix.ReplaceAllString(packed, "")
	if ramSuffix.MatchString(name) {
		return signal{name: "the memory " + strings.TrimPrefix(ramSuffix.ReplaceAllString(name, ""), systemScope)}
	}
	last := n.Cells[name]
	for _, c := range n.Cells {
		if len(last.Connections["O"]) > 0 && slices.Equal(c.Connections["D"], last.Connections["O"]) {
			last = c
			break
		}
	}
	for _, b := range last.Connections["Q"] {
		if s, named := n.signals[b]; named {
			return s
		}
	}
	return signal{name: "the cell " + strings.TrimPrefix(name, systemScope)}
}

// show lists the known signals of a path, each with the time at which it arrives.
func (n *netNames) show(path []segment) string {
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	var shown signal
	elapsed := 0.0
	row := func(s signal) {
		fmt.Fprintf(columns, "  %5.1f ns\t%s\t%s\n", elapsed, text.Printable(s.name), text.Printable(s.place))
		shown = s
	}
	lastCell := ""
	for _, s := range path {
		elapsed += s.Delay
		if s.Net == "" {
			continue
		}
		lastCell = s.To.Cell
		// A carry chain would otherwise take a row for each bit.
		if named, known := n.describe(s.Net); known && named.place != shown.place {
			row(named)
		}
	}
	row(n.end(lastCell))
	columns.Flush()
	return trailingSpace.ReplaceAllString(table.String(), "\n")
}

var trailingSpace = regexp.MustCompile(` +\n`)
