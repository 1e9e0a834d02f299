package tvla

import (
	"cmp"
	"fmt"
	"slices"

	"slxs"
	"slxs/refsim"
)

// values are what one signal or word holds in each of the witnesses.
type values [witnesses]uint32

// remembered is how many instructions back a register's value is looked for.
const remembered = 8

// A namer follows the witnesses on the reference, in step, to tell which of the program's words a value is.
type namer struct {
	program  *slxs.Program
	machines []refsim.Machine
	// before is how many cycles each had run where the measured part starts.
	before []uint64
	// recent holds the last instructions of each, the latest first.
	recent [witnesses][]refsim.Effect
	// written marks the words that the runs have changed, which hold copies more often than originals.
	written [slxs.MemoryWords]bool
}

func (n *namer) add(r *rehearsal) {
	n.machines = append(n.machines, r.start)
	n.before = append(n.before, r.first)
}

// advance runs each witness through that many cycles of the measured part.
func (n *namer) advance(cycles uint64) {
	for run := range n.machines {
		m := &n.machines[run]
		for m.Cycles < n.before[run]+cycles {
			effect, _ := m.Step()
			n.written[effect.B] = n.written[effect.B] || effect.Value != effect.MemB
			n.recent[run] = slices.Insert(n.recent[run][:min(len(n.recent[run]), remembered)], 0, effect)
		}
	}
}

// unnamed stands for a value that changes from run to run, and is no word of the program.
const unnamed = "a value that varies"

func (n *namer) nameOf(held values, bits int) string {
	if slices.Min(held[:]) == slices.Max(held[:]) {
		return fmt.Sprintf("%#x", held[0])
	}
	mask := uint32(1)<<min(bits, slxs.WordBits) - 1
	isHeld := func(word func(run int) slxs.Word) bool {
		for run, value := range held {
			if uint32(word(run))&mask != value {
				return false
			}
		}
		return true
	}
	return cmp.Or(n.wordThat(isHeld, false), n.operandThat(isHeld), n.wordThat(isHeld, true), unnamed)
}

// A match reports whether a word of each run is the value that is looked for.
type match func(word func(run int) slxs.Word) bool

// wordThat returns the name of a word that matches now, among those that have or have not been written.
func (n *namer) wordThat(matches match, written bool) string {
	for addr := range n.written {
		if n.written[addr] == written && matches(func(run int) slxs.Word { return n.machines[run].Mem[addr] }) {
			return n.program.WordName(slxs.Addr(addr))
		}
	}
	return ""
}

// operandThat returns the name of something that matches, and that one of the last instructions read or made.
func (n *namer) operandThat(matches match) string {
	for back := range slices.MinFunc(n.recent[:], func(a, b []refsim.Effect) int { return len(a) - len(b) }) {
		part := func(of func(refsim.Effect) slxs.Word) bool {
			return matches(func(run int) slxs.Word { return of(n.recent[run][back]) })
		}
		name := func(of func(refsim.Effect) slxs.Addr) string { return n.operandName(back, of) }
		a := func(e refsim.Effect) slxs.Addr { return e.A }
		b := func(e refsim.Effect) slxs.Addr { return e.B }
		c := func(e refsim.Effect) slxs.Addr { return e.C }
		switch {
		case part(func(e refsim.Effect) slxs.Word { return e.MemC }):
			return name(c)
		case part(func(e refsim.Effect) slxs.Word { return e.MemA }):
			return name(a)
		case part(func(e refsim.Effect) slxs.Word { return e.Value }):
			return name(b)
		case part(func(e refsim.Effect) slxs.Word { return e.MemB }):
			return "the old " + name(b)
		case part(func(e refsim.Effect) slxs.Word { return e.MemB - e.MemA }):
			return name(b) + " - " + name(a)
		}
		for _, address := range []func(refsim.Effect) slxs.Addr{a, b, c} {
			if part(func(e refsim.Effect) slxs.Word { return slxs.Word(address(e)) }) {
				return "the address of " + name(address)
			}
		}
	}
	return ""
}

// operandName names the word that an earlier instruction used. In a table, that may be another in each run.
func (n *namer) operandName(back int, of func(refsim.Effect) slxs.Addr) string {
	addr := of(n.recent[0][back])
	for _, effects := range n.recent {
		if of(effects[back]) != addr {
			table, _ := n.program.Nearest(addr)
			return "a word of " + cmp.Or(table.Name, "a table")
		}
	}
	return n.program.WordName(addr)
}
