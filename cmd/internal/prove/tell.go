package prove

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"slxs/board/cosim"
	"slxs/internal/text"
	"slxs/refsim"
)

// A wavePort is a port of the core, and its name in the contract.
type wavePort struct{ name, inCircuit string }

var wavePorts = func() []wavePort {
	ports := []wavePort{{"rst_i", "rst_o"}, {"start_i", "start_o"}, {"commit_i", "commit_o"}}
	const sameName = "start_pc_i busy_o halt_o retire_o retire_addr_o retire_value_o retire_pc_o " +
		"addr_o follow_o next_row_o write_o value_o word0_i word1_i word2_i word3_i"
	for name := range strings.FieldsSeq(sameName) {
		ports = append(ports, wavePort{name, name})
	}
	return ports
}()

// wave returns a VCD of the core's ports, with a mark on the last clock.
func (s *story) wave() []byte {
	const clockID, faultID, firstPortID = '!', '"', 'A'
	const halfClock = 5 // ns
	var out bytes.Buffer
	fmt.Fprintf(&out, "$timescale 1ns $end\n$scope module %s $end\n", coreModule)
	fmt.Fprintf(&out, "$var wire 1 %c clk_i $end\n$var wire 1 %c fault $end\n", clockID, faultID)
	for i, port := range wavePorts {
		fmt.Fprintf(&out, "$var wire %d %c %s $end\n", len(s.sim.Port(port.inCircuit)), firstPortID+i, port.name)
	}
	out.WriteString("$upscope $end\n$enddefinitions $end\n")
	for clock, values := range s.clocks {
		fault := 0
		if clock == len(s.clocks)-1 {
			fault = 1
		}
		fmt.Fprintf(&out, "#%d\n1%c\n%d%c\n", 2*halfClock*clock, clockID, fault, faultID)
		for i, value := range values {
			fmt.Fprintf(&out, "b%b %c\n", value, firstPortID+i)
		}
		fmt.Fprintf(&out, "#%d\n0%c\n", 2*halfClock*clock+halfClock, clockID)
	}
	fmt.Fprintf(&out, "#%d\n", 2*halfClock*len(s.clocks))
	return out.Bytes()
}

// A teller puts a story into words.
type teller struct {
	steps []string
	// stated is the clocks of an instruction, or 0.
	stated int
}

func (t *teller) say(format string, args ...any) {
	t.steps = append(t.steps, fmt.Sprintf(format, args...))
}

// steps tells the story. Its last lines show the instruction from both sides.
func (s *story) steps(stated int) []string {
	t := &teller{stated: stated}
	t.say("the core powers up, and is reset")
	for i, r := range s.runs {
		machine := refsim.New(r.image())
		machine.PC = r.start
		if i > 0 {
			t.tellChanges(s.runs[i-1], r)
		}
		t.say("the host starts it at PC 0x%04x", r.start)
		right := len(r.retired)
		atRetirement := r == s.last() && s.brokeAtRetirement()
		if atRetirement {
			right--
		}
		for range right {
			effect, _ := machine.Step()
			t.say("it retires %s", instruction(effect))
		}
		if r.stopped {
			t.say("the host stops it: commit_i falls")
		}
		if r == s.last() && !r.reset {
			t.tellFault(r, machine, atRetirement)
		} else {
			t.tellEnd(r, machine.Peek())
		}
	}
	t.say("in clock %d after the reset: %s", max(len(s.clocks)-resetClocks, 0), s.broken.Broken)
	return t.steps
}

func (s *story) brokeAtRetirement() bool {
	retire := slices.IndexFunc(wavePorts, func(p wavePort) bool { return p.name == "retire_o" })
	return s.clocks[len(s.clocks)-1][retire] != 0 && len(s.last().retired) > 0
}

func instruction(e refsim.Effect) string {
	return fmt.Sprintf("PC 0x%04x (a: 0x%04x = 0x%05x, b: 0x%04x = 0x%05x, c: 0x%04x = 0x%05x, d: 0x%05x)",
		e.PC, e.A, e.MemA, e.B, e.MemB, e.C, e.MemC, e.D)
}

func (t *teller) tellChanges(before, r *run) {
	for _, addr := range slices.Sorted(maps.Keys(r.loaded)) {
		if (before.stored[addr]^r.loaded[addr])&before.known[addr]&r.known[addr] != 0 {
			t.say("the host changes 0x%04x from 0x%05x to 0x%05x", addr, before.stored[addr], r.loaded[addr])
		}
	}
}

func (t *teller) tellEnd(r *run, next refsim.Effect) {
	switch {
	case r.reset:
		t.say("the core is reset during %s", instruction(next))
	case r.halted:
		t.say("it halts at %s", instruction(next))
	default:
		t.say("it goes idle before %s", instruction(next))
	}
}

func (t *teller) tellFault(r *run, machine *refsim.Machine, atRetirement bool) {
	next := machine.Peek()
	t.say("it comes to %s", instruction(next))
	reference := t.outcome(cosim.Outcome{Addr: next.B, Value: next.Value, NextPC: next.Next, Clocks: uint64(t.stated)})
	if next.Halts() {
		reference = "halted"
	}
	core := "did not finish it"
	switch {
	case atRetirement:
		core = t.outcome(r.retired[len(r.retired)-1])
		machine.Step()
	case r.halted:
		core = "halted"
	case r.ended:
		core = "went idle"
	}
	t.say("reference: %s", reference)
	t.say("core:      %s", core)
	for _, addr := range slices.Sorted(maps.Keys(r.stored)) {
		changedOrDue := r.stored[addr] != r.loaded[addr] || r.ended
		if changedOrDue && r.stored[addr] != machine.Mem[addr] {
			t.say("memory holds 0x%05x at 0x%04x, and the reference 0x%05x", r.stored[addr], addr, machine.Mem[addr])
		}
	}
}

func (t *teller) outcome(o cosim.Outcome) string {
	did := fmt.Sprintf("wrote %s to 0x%04x, went to 0x%04x", o.Value.Describe(), o.Addr, o.NextPC)
	if t.stated == 0 {
		return did
	}
	return did + ", in " + text.Count(o.Clocks, "clock")
}
