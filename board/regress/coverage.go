package regress

import (
	"fmt"
	"slices"

	"slxs"
	"slxs/refsim"
)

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

// crossed returns the index that cross gives to a head and a tail, where the tail's list has that length.
func crossed(head, tail, length int) int { return head*length + tail }

// crossedWithFlag is crossed for a list of two: without, and with.
func crossedWithFlag(head int, with bool) int {
	if with {
		return crossed(head, 1, 2)
	}
	return crossed(head, 0, 2)
}

const mostBins = 256

// A binSet has a bit for each bin of a group.
type binSet [mostBins / 64]uint64

func (s *binSet) mark(bin int) { s[uint(bin)/64] |= 1 << (uint(bin) % 64) }

func (s *binSet) markIf(bin int, applies bool) {
	if applies {
		s.mark(bin)
	}
}

func (s *binSet) has(bin int) bool { return s[bin/64]&(1<<(bin%64)) != 0 }

// Coverage records which functional bins have been hit. The zero value is empty.
type Coverage struct {
	hit [len(coverGroups)]binSet
}

// follow runs a machine and records its instructions. It reports whether that halted within limit.
func (c *Coverage) follow(m *refsim.Machine, limit uint64) bool {
	const remembered = 2 * longestDistance
	var s sample
	running := true
	for running {
		s.words = [...]slxs.Word{m.Mem[m.PC], m.Mem[m.PC+1], m.Mem[m.PC+2], m.Mem[m.PC+3]}
		s.Effect, running = m.Step()
		if m.Cycles > limit {
			return false
		}
		for group := range coverGroups {
			coverGroups[group].sort(&s, &c.hit[group])
		}
		s.past = slices.Insert(s.past[:min(len(s.past), remembered-1)], 0, sample{Effect: s.Effect, words: s.words})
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
			if !c.hit[i].has(bin) {
				group.Missing = append(group.Missing, name)
			}
		}
		group.Hit = group.Bins - len(group.Missing)
		groups = append(groups, group)
	}
	return groups
}
