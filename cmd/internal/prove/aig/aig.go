// Package aig reads, simulates and rewrites a circuit of AND gates, inverters and registers, in the AIGER format
// that Yosys writes and ABC reads. All registers start at 0.
package aig

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

// A Literal is twice the number of a variable, plus 1 if it is inverted. Variable 0 is false.
// The inputs come next, then the registers, and then the gates.
type Literal uint32

const (
	off Literal = 0
	on  Literal = 1
)

func (l Literal) not() Literal { return l ^ 1 }

// A Circuit has one clock, which is left out.
type Circuit struct {
	Inputs int
	next   []Literal // of each register
	gates  [][2]Literal
	// ports holds each input's and output's bits, from the lowest.
	ports map[string][]Literal
}

// Parse reads the text form, and the map of names that "write_aiger -map" gives with it.
func Parse(text, names []byte) (*Circuit, error) {
	lines := strings.Split(string(text), "\n")
	var variables, registers, outputs, gates int
	c := &Circuit{ports: map[string][]Literal{}}
	_, err := fmt.Sscanf(lines[0], "aag %d %d %d %d %d\n", &variables, &c.Inputs, &registers, &outputs, &gates)
	if err != nil || variables != c.Inputs+registers+gates || len(lines) <= variables+outputs {
		return nil, fmt.Errorf("%q does not start a whole AIGER file", lines[0])
	}
	rows := lines[1+c.Inputs:]
	var outputLiterals []Literal
	for i, row := range rows[:registers+outputs+gates] {
		fields, err := literals(row, variables)
		switch {
		case err != nil:
			return nil, err
		case i < registers && len(fields) == 2:
			c.next = append(c.next, fields[1])
		case i >= registers && i < registers+outputs && len(fields) == 1:
			outputLiterals = append(outputLiterals, fields[0])
		case i >= registers+outputs && len(fields) == 3 && c.isNextGate(fields[0], fields[1], fields[2]):
			c.gates = append(c.gates, [2]Literal{fields[1], fields[2]})
		default:
			return nil, fmt.Errorf("the AIGER line %q is out of place", row)
		}
	}
	return c, c.name(names, outputLiterals)
}

func literals(row string, variables int) (found []Literal, err error) {
	for field := range strings.FieldsSeq(row) {
		number, err := strconv.ParseUint(field, 10, 32)
		if err != nil || number/2 > uint64(variables) {
			return nil, fmt.Errorf("the AIGER line %q names no variable", row)
		}
		found = append(found, Literal(number))
	}
	return found, nil
}

func (c *Circuit) nextGate() Literal { return Literal(2 * (1 + c.Inputs + len(c.next) + len(c.gates))) }

// isNextGate reports whether a gate comes in its turn, after those that feed it.
func (c *Circuit) isNextGate(gate, one, other Literal) bool {
	return gate == c.nextGate() && one < gate && other < gate
}

// name refuses an output with no name, since its port would then read as low.
func (c *Circuit) name(names []byte, outputs []Literal) error {
	named := map[uint]bool{}
	for line := range strings.Lines(string(names)) {
		var kind, port string
		var index, bit uint
		_, err := fmt.Sscan(line, &kind, &index, &bit, &port)
		var literal Literal
		switch {
		case kind != "input" && kind != "output":
			continue
		case err == nil && kind == "input" && index < uint(c.Inputs):
			literal = Literal(2 * (1 + index))
		case err == nil && kind == "output" && index < uint(len(outputs)):
			literal, named[index] = outputs[index], true
		default:
			return fmt.Errorf("the AIGER map's line %q names no port", line)
		}
		for uint(len(c.ports[port])) <= bit {
			c.ports[port] = append(c.ports[port], off)
		}
		c.ports[port][bit] = literal
	}
	if len(named) != len(outputs) {
		return fmt.Errorf("the AIGER map names only %d of %d outputs", len(named), len(outputs))
	}
	return nil
}

// Port returns the bits of an input or an output. A name that the circuit lacks is a slip of the caller's.
func (c *Circuit) Port(name string) []Literal {
	bits, found := c.ports[name]
	if !found {
		panic("aig: no port " + name)
	}
	return bits
}

// Encode returns the binary form with one output, which is high when any of the literals is.
// The tied inputs are replaced by their values, but keep their numbers.
func (c *Circuit) Encode(tied map[string]uint64, anyOf []Literal) []byte {
	constants := map[Literal]Literal{}
	for name, value := range tied {
		for bit, input := range c.Port(name) {
			constants[input] = Literal(value >> bit & 1)
		}
	}
	replace := func(l Literal) Literal {
		if constant, found := constants[l&^1]; found {
			return constant ^ l&1
		}
		return l
	}

	wider := Circuit{Inputs: c.Inputs, next: c.next, gates: c.gates[:len(c.gates):len(c.gates)]}
	none := on
	for _, l := range anyOf {
		gate := wider.nextGate()
		wider.gates = append(wider.gates, [2]Literal{none, l.not()})
		none = gate
	}

	var out bytes.Buffer
	fmt.Fprintf(&out, "aig %d %d %d 1 %d\n", wider.nextGate()/2-1, c.Inputs, len(c.next), len(wider.gates))
	for _, next := range c.next {
		fmt.Fprintln(&out, replace(next))
	}
	fmt.Fprintln(&out, none.not())
	gate := Literal(2 * (1 + c.Inputs + len(c.next)))
	for _, inputs := range wider.gates {
		one, other := replace(inputs[0]), replace(inputs[1])
		greater, lesser := max(one, other), min(one, other)
		out.Write(binary.AppendUvarint(nil, uint64(gate-greater)))
		out.Write(binary.AppendUvarint(nil, uint64(greater-lesser)))
		gate += 2
	}
	return out.Bytes()
}

// A Simulation holds the value of every variable in one clock.
type Simulation struct {
	*Circuit
	values []byte
}

// Simulate returns the circuit at power-up, with all its inputs low.
func (c *Circuit) Simulate() *Simulation {
	s := &Simulation{Circuit: c, values: make([]byte, c.nextGate()/2)}
	s.Settle()
	return s
}

func (s *Simulation) of(l Literal) byte { return s.values[l/2] ^ byte(l&1) }

// Get returns the value of at most 64 bits.
func (s *Simulation) Get(bits []Literal) (value uint64) {
	for bit, l := range bits {
		value |= uint64(s.of(l)) << bit
	}
	return value
}

// Set gives bits of an input a value, which shows once the circuit has settled.
func (s *Simulation) Set(bits []Literal, value uint64) {
	for bit, l := range bits {
		s.values[l/2] = byte(value >> bit & 1)
	}
}

// SetAll takes a digit for each input. Any but '1' is low.
func (s *Simulation) SetAll(digits string) {
	for i := range s.Inputs {
		s.values[1+i] = 0
		if digits[i] == '1' {
			s.values[1+i] = 1
		}
	}
}

// All returns the inputs as SetAll takes them.
func (s *Simulation) All() string {
	digits := make([]byte, s.Inputs)
	for i := range digits {
		digits[i] = '0' + s.values[1+i]
	}
	return string(digits)
}

// Settle works out the gates.
func (s *Simulation) Settle() {
	first := 1 + s.Inputs + len(s.next)
	for i, inputs := range s.gates {
		s.values[first+i] = s.of(inputs[0]) & s.of(inputs[1])
	}
}

// Tick moves a settled circuit to the next clock, with the same inputs.
func (s *Simulation) Tick() {
	next := make([]byte, len(s.next))
	for i, l := range s.next {
		next[i] = s.of(l)
	}
	copy(s.values[1+s.Inputs:], next)
	s.Settle()
}
