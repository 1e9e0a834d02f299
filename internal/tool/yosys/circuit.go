package yosys

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A net is one bit of a circuit. Yosys numbers them from 2, and the constants are below that.
type net int

const (
	constant net = iota
	floating     // the constant z
)

func (n *net) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case `"0"`, `"1"`, `"x"`:
		*n = constant
	case `"z"`:
		*n = floating
	default:
		number, err := strconv.Atoi(string(data))
		*n = net(number)
		return err
	}
	return nil
}

type attributes struct{ Src, Init string }

type wire struct {
	Bits       []net
	Direction  string // of a port
	Hidden     int    `json:"hide_name"`
	Attributes attributes
}

type cell struct {
	Type        string
	Directions  map[string]string `json:"port_directions"`
	Connections map[string][]net
	Attributes  attributes
}

// A driver is a bit of a cell's output. With no cell, it is a pin of the top.
type driver struct {
	cell *cell
	bit  int
	// shared is for an inout, which may as well be reading.
	shared bool
}

// A circuit is a flat module, as write_json gives it.
type circuit struct {
	Ports map[string]wire
	Cells map[string]*cell
	Wires map[string]wire `json:"netnames"`

	drivers map[net][]driver
	// live holds the nets on which a pin, a memory or one of the FPGA's cells depends.
	live map[net]bool
}

func parseCircuit(data []byte, top string) (*circuit, error) {
	var design struct{ Modules map[string]json.RawMessage }
	c := &circuit{drivers: map[net][]driver{}, live: map[net]bool{}}
	err := json.Unmarshal(data, &design)
	if err == nil {
		err = json.Unmarshal(design.Modules[top], c)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoCircuit, err)
	}

	var needed []net
	for _, port := range c.Ports {
		if port.Direction != "input" {
			needed = append(needed, port.Bits...)
		}
		c.addDriver(nil, port.Bits, port.Direction != "output", port.Direction == "inout")
	}
	for _, name := range slices.Sorted(maps.Keys(c.Cells)) {
		cell := c.Cells[name]
		for port, nets := range cell.Connections {
			direction := cmp.Or(cell.Directions[port], "inout")
			c.addDriver(cell, nets, direction != "input", direction == "inout")
		}
		if cell.isPrimitive() || strings.HasPrefix(cell.Type, "$memwr") {
			needed = append(needed, cell.inputs()...)
		}
	}
	c.markLive(needed)
	return c, nil
}

func (c *circuit) addDriver(from *cell, nets []net, drives, shared bool) {
	for bit, n := range nets {
		if drives && n > floating {
			c.drivers[n] = append(c.drivers[n], driver{cell: from, bit: bit, shared: shared})
		}
	}
}

func (c *circuit) markLive(needed []net) {
	for len(needed) > 0 {
		n := needed[len(needed)-1]
		needed = needed[:len(needed)-1]
		if n <= floating || c.live[n] {
			continue
		}
		c.live[n] = true
		for _, d := range c.drivers[n] {
			needed = append(needed, d.sources()...)
		}
	}
}

// isPrimitive reports a cell of the FPGA, whose inside is not known.
func (c *cell) isPrimitive() bool { return !strings.HasPrefix(c.Type, "$") }

func (c *cell) isLatch() bool { return strings.Contains(c.Type, "dlatch") }

// holdsState reports whether a path through the cell may take a clock.
func (c *cell) holdsState() bool {
	_, isRegister := c.Connections["Q"]
	return isRegister || c.isPrimitive()
}

func (c *cell) inputs() []net {
	var nets []net
	for _, port := range slices.Sorted(maps.Keys(c.Connections)) {
		if c.Directions[port] == "input" {
			nets = append(nets, c.Connections[port]...)
		}
	}
	return nets
}

// sources returns the nets on which the driven bit depends. Yosys's own check takes whole words, and so sees a loop in
// a carry chain that is written as one vector.
func (d driver) sources() []net {
	if d.cell == nil {
		return nil
	}
	ports := d.cell.Connections
	switch d.cell.Type {
	case "$_BUF_", "$buf", "$pos", "$not", "$and", "$or", "$xor", "$xnor":
		return slices.Concat(bitOf(ports["A"], d.bit), bitOf(ports["B"], d.bit))
	case "$add", "$sub", "$neg", "$mul":
		return slices.Concat(bitsUpTo(ports["A"], d.bit), bitsUpTo(ports["B"], d.bit))
	case "$mux", "$pmux":
		nets := slices.Concat(bitOf(ports["A"], d.bit), ports["S"])
		for i := d.bit; i < len(ports["B"]); i += len(ports["Y"]) {
			nets = append(nets, ports["B"][i])
		}
		return nets
	case "$dff", "$dffe", "$adff", "$adffe", "$dlatch":
		return slices.Concat(bitOf(ports["D"], d.bit), ports["CLK"], ports["EN"], ports["ARST"])
	}
	return d.cell.inputs()
}

// bitOf takes the last bit for one beyond the end, as a signed operand does.
func bitOf(nets []net, bit int) []net {
	nets = bitsUpTo(nets, bit)
	return nets[max(0, len(nets)-1):]
}

func bitsUpTo(nets []net, bit int) []net { return nets[:min(bit+1, len(nets))] }

// mayFloat reports a driver that can let go of its net, as those of a three-state bus do.
func (c *circuit) mayFloat(d driver, seen map[net]bool) bool {
	if d.shared || d.cell != nil && d.cell.Type == "$tribuf" {
		return true
	}
	if d.cell == nil || !slices.Contains([]string{"$_BUF_", "$buf", "$pos", "$mux", "$pmux"}, d.cell.Type) {
		return false
	}
	return slices.ContainsFunc(d.sources(), func(n net) bool {
		if n == floating || seen[n] {
			return n == floating
		}
		seen[n] = true
		return slices.ContainsFunc(c.drivers[n], func(earlier driver) bool { return c.mayFloat(earlier, seen) })
	})
}

// loop returns the nets of one live path that leads back to its start within a clock, or nil.
func (c *circuit) loop() []net {
	var path []net
	onPath, cleared := map[net]bool{}, map[net]bool{}
	var search func(n net) []net
	search = func(n net) []net {
		if onPath[n] {
			return path[slices.Index(path, n):]
		}
		if cleared[n] {
			return nil
		}
		onPath[n] = true
		path = append(path, n)
		for _, d := range c.drivers[n] {
			if d.cell == nil || d.cell.holdsState() {
				continue
			}
			for _, source := range d.sources() {
				if found := search(source); found != nil {
					return found
				}
			}
		}
		path = path[:len(path)-1]
		onPath[n], cleared[n] = false, true
		return nil
	}
	for _, n := range slices.Sorted(maps.Keys(c.live)) {
		if found := search(n); found != nil {
			return found
		}
	}
	return nil
}

// signals returns the names of the wires that the user wrote, in order.
func (c *circuit) signals() []string {
	var names []string
	for name, w := range c.Wires {
		if w.Hidden == 0 && !strings.Contains(name, "$func$") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
