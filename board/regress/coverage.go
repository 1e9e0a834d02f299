package regress

import (
	"fmt"

	"slxs"
	"slxs/refsim"
)

// A coverGroup sorts instructions into bins.
type coverGroup struct {
	name string
	bins []string
	// sample calls hit for each bin that the instruction falls in. words are the four at its PC.
	sample func(e *refsim.Effect, words [4]slxs.Word, hit func(bin int))
}

var coverGroups = [...]coverGroup{
	{"banks", cross(numbered("PC in bank"), numbered("a in"), numbered("b in"), numbered("c in")),
		func(e *refsim.Effect, _ [4]slxs.Word, hit func(int)) {
			hit(int(e.PC&3<<6 | e.A&3<<4 | e.B&3<<2 | e.C&3))
		}},
	{"aliasing", []string{"a, b and c differ", "a = b", "a = c", "b = c", "a = b = c"},
		func(e *refsim.Effect, _ [4]slxs.Word, hit func(int)) {
			hit(min(bit(e.A == e.B)+2*bit(e.A == e.C)+3*bit(e.B == e.C), 4))
		}},
	{"differences", cross([]string{"zero", "negative", "positive", "overflow to negative", "overflow to positive"},
		[]string{"no shift", "shift"}, []string{"no target", "a target"}),
		func(e *refsim.Effect, _ [4]slxs.Word, hit func(int)) {
			diff := e.MemB.Signed() - e.MemA.Signed()
			class := bit(diff < 0) + 2*bit(diff > 0) + bit(diff > 0xffff) + 3*bit(diff < -0x10000)
			hit(class<<2 | int(e.D>>16)<<1 | bit(slxs.Addr(e.D) != e.PC+4))
		}},
	{"bit 16", []string{"a", "b", "c", "d", "mem[a]", "mem[b]", "mem[c]", "the value"},
		func(e *refsim.Effect, w [4]slxs.Word, hit func(int)) {
			for field, word := range [...]slxs.Word{w[0], w[1], w[2], w[3], e.MemA, e.MemB, e.MemC, e.Value} {
				if word&slxs.TopBit != 0 {
					hit(field)
				}
			}
		}},
	{"rewriting", cross([]string{"this instruction", "the next"}, numbered("word")),
		func(e *refsim.Effect, _ [4]slxs.Word, hit func(int)) {
			for which, start := range [...]slxs.Addr{e.PC, e.Next} {
				if word := int(e.B - start); word < 4 && e.Value != e.MemB {
					hit(4*which + word)
				}
			}
		}},
	{"wrap-around", []string{"falls through from 0xfffc", "from 0xfffd", "from 0xfffe", "from 0xffff"},
		func(e *refsim.Effect, _ [4]slxs.Word, hit func(int)) {
			if e.PC >= 0xfffc && e.Next == e.PC+4 {
				hit(int(e.PC - 0xfffc))
			}
		}},
	{"halts", []string{"on a zero difference", "on a negative one", "with a shift", "unaligned",
		"near: jumps to itself but writes", "near: a jump to itself is not taken", "near: writes nothing but jumps away"},
		func(e *refsim.Effect, _ [4]slxs.Word, hit func(int)) {
			halts, still := e.Halts(), e.Value == e.MemB
			for bin, is := range [...]bool{
				halts && e.MemA == e.MemB, halts && e.MemA != e.MemB, halts && e.D&slxs.TopBit != 0, halts && e.PC&3 != 0,
				!still && e.Next == e.PC, still && !halts && slxs.Addr(e.D) == e.PC, still && !halts && e.Next != e.PC+4,
			} {
				if is {
					hit(bin)
				}
			}
		}},
}

func bit(is bool) int {
	if is {
		return 1
	}
	return 0
}

func numbered(prefix string) (names []string) {
	for n := range 4 {
		names = append(names, fmt.Sprint(prefix, " ", n))
	}
	return names
}

// cross names every combination. The last list varies fastest.
func cross(first []string, rest ...[]string) (names []string) {
	if len(rest) == 0 {
		return first
	}
	for _, head := range first {
		for _, tail := range cross(rest[0], rest[1:]...) {
			names = append(names, head+", "+tail)
		}
	}
	return names
}

const mostBins = 256

// Coverage records which functional bins have been hit. The zero value is empty.
type Coverage struct {
	hit [len(coverGroups)][mostBins / 64]uint64
}

// follow runs a machine and records its instructions. It reports whether that halted within limit.
func (c *Coverage) follow(m *refsim.Machine, limit uint64) bool {
	var group int
	var e refsim.Effect
	hit := func(bin int) { c.hit[group][bin/64] |= 1 << (bin % 64) }
	for running := true; running; {
		words := [4]slxs.Word{m.Mem[m.PC], m.Mem[m.PC+1], m.Mem[m.PC+2], m.Mem[m.PC+3]}
		if e, running = m.Step(); m.Cycles > limit {
			return false
		}
		for group = range coverGroups {
			coverGroups[group].sample(&e, words, hit)
		}
	}
	return true
}

// Add merges other into c.
func (c *Coverage) Add(other Coverage) {
	for group := range c.hit {
		for i := range c.hit[group] {
			c.hit[group][i] |= other.hit[group][i]
		}
	}
}

// A Group is the coverage of one kind of bin.
type Group struct {
	Name    string   `json:"name"`
	Hit     int      `json:"hit"`
	Bins    int      `json:"bins"`
	Missing []string `json:"missing"`
}

// Groups returns the coverage, kind by kind.
func (c *Coverage) Groups() (groups []Group) {
	for i, kind := range coverGroups {
		group := Group{Name: kind.name, Bins: len(kind.bins), Missing: []string{}}
		for bin, name := range kind.bins {
			if c.hit[i][bin/64]>>(bin%64)&1 == 0 {
				group.Missing = append(group.Missing, name)
			}
		}
		group.Hit = group.Bins - len(group.Missing)
		groups = append(groups, group)
	}
	return groups
}
