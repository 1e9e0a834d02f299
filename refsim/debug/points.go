package debug

import (
	"fmt"
	"slices"

	"slxs"
	"slxs/refsim"
)

// A trigger is a set of the things that can happen at an address.
type trigger byte

const (
	onArrival trigger = 1 << iota
	onChange
	onWrite // even of the same value
	onRead
)

var pointNames = map[trigger]string{
	onArrival:        "breakpoint",
	onChange:         "watchpoint",
	onRead:           "read watchpoint",
	onRead | onWrite: "access watchpoint",
}

// A point is a breakpoint or a watchpoint.
type point struct {
	number    int
	on        trigger
	what      string
	addrs     []slxs.Addr // in order
	condition condition
	temporary bool
	ignore    uint64 // so many more hits do not stop
	hits      uint64 // in either direction
}

func (p *point) String() string { return fmt.Sprintf("%s %d", pointNames[p.on], p.number) }

func (p *point) covers(addr slxs.Addr) bool {
	_, found := slices.BinarySearch(p.addrs, addr)
	return found
}

// touched returns the watched word that an instruction sets a watchpoint off with, and how.
func (p *point) touched(e *refsim.Effect) (addr slxs.Addr, how trigger) {
	// A word that is taken from itself is only cleared, so its value is not used.
	readsPair := p.on&onRead != 0 && e.A != e.B
	switch {
	case p.on&onChange != 0 && e.Value != e.MemB && p.covers(e.B):
		return e.B, onChange
	case p.on&onWrite != 0 && p.covers(e.B):
		return e.B, onWrite
	case readsPair && p.covers(e.A):
		return e.A, onRead
	case readsPair && p.covers(e.B):
		return e.B, onRead
	case p.on&onRead != 0 && p.covers(e.C):
		return e.C, onRead
	}
	return 0, 0
}

// isHit judges the instruction that m has just run. A breakpoint is met at the moment at which travel would stop,
// and a watchpoint's condition always sees the instruction's result. So both directions find the same hits.
func (p *point) isHit(m *refsim.Machine, e *refsim.Effect, stop moment) bool {
	if p.on == onArrival {
		return p.covers(slxs.Addr(stop.pc())) && p.condition.holds(stop)
	}
	_, how := p.touched(e)
	return how != 0 && p.condition.holds(moment{machine: m})
}

// countHit reports whether this hit stops.
func (p *point) countHit() bool {
	p.hits++
	if p.ignore == 0 {
		return true
	}
	p.ignore--
	return false
}

type points struct {
	list     []*point
	made     int
	triggers [slxs.MemoryWords]trigger
	// stoppers are those that made the last stop. A temporary one is no longer in the list.
	stoppers []*point
}

func (p *points) index() {
	clear(p.triggers[:])
	for _, point := range p.list {
		for _, addr := range point.addrs {
			p.triggers[addr] |= point.on
		}
	}
}

// mayHit is the quick test that most instructions fail.
func (p *points) mayHit(e *refsim.Effect, pc slxs.Addr) bool {
	t := &p.triggers
	return t[pc]&onArrival|t[e.B]&^onArrival|(t[e.A]|t[e.C])&onRead != 0
}

// reasonToStop counts the hits of the instruction that has just run forwards.
func (s *Session) reasonToStop(e *refsim.Effect) string {
	if !s.points.mayHit(e, e.Next) {
		return ""
	}
	now := &s.history.now
	var stoppers []*point
	for _, p := range s.points.list {
		if p.isHit(now, e, moment{machine: now}) && p.countHit() {
			stoppers = append(stoppers, p)
		}
	}
	return s.stopFor(stoppers, e)
}

// stopFor removes the temporary points among those that stop, and words the stop. A watchpoint says the most.
func (s *Session) stopFor(stoppers []*point, e *refsim.Effect) string {
	if len(stoppers) == 0 {
		return ""
	}
	s.points.stoppers = stoppers
	isSpent := func(p *point) bool { return p.temporary && slices.Contains(stoppers, p) }
	if slices.ContainsFunc(stoppers, isSpent) {
		s.points.list = slices.DeleteFunc(s.points.list, isSpent)
		s.points.index()
	}
	for _, p := range stoppers {
		if addr, how := p.touched(e); how != 0 {
			name, place := s.program.WordName(addr), s.program.Place(e.PC)
			return fmt.Sprintf("%s: %s %s at %s", p, name, event(e, addr, how), place)
		}
	}
	return stoppers[len(stoppers)-1].String()
}

func event(e *refsim.Effect, addr slxs.Addr, how trigger) string {
	change := fmt.Sprintf("goes from %s to %s", e.MemB.Describe(), e.Value.Describe())
	switch {
	case addr == e.B && e.Value != e.MemB && how == onRead:
		return "is read, and " + change
	case addr == e.B && e.Value != e.MemB:
		return change
	case how == onWrite:
		return "is written, and stays " + e.Value.Describe()
	case addr == e.A:
		return "is read as " + e.MemA.Describe()
	case addr == e.B:
		return "is read as " + e.MemB.Describe()
	}
	return "is read as " + e.MemC.Describe()
}

// lastStop counts the hits from a checkpoint up to the cycle end, backwards, until one stops.
// It returns the cycles before that instruction, or those of the checkpoint if there are no stoppers.
func (s *Session) lastStop(checkpoint int, end uint64) (cycles uint64, stoppers []*point) {
	list := s.points.list
	hits := make([][]uint64, len(list)) // of each point: the last ones, of which at most the first stops
	m := new(refsim.Machine)
	s.history.replay(m, checkpoint, end, func(e *refsim.Effect) bool {
		if !s.points.mayHit(e, e.PC) {
			return false
		}
		for i, p := range list {
			if !p.isHit(m, e, moment{machine: m, undone: e}) {
				continue
			}
			if uint64(len(hits[i])) > p.ignore {
				hits[i] = hits[i][1:]
			}
			hits[i] = append(hits[i], m.Cycles-1)
		}
		return false
	})
	cycles = s.history.checkpoints[checkpoint].Cycles
	for i, p := range list {
		if uint64(len(hits[i])) > p.ignore {
			cycles = max(cycles, hits[i][0])
		}
	}
	for i, p := range list {
		for _, hit := range hits[i] {
			if hit >= cycles && p.countHit() {
				stoppers = append(stoppers, p)
			}
		}
	}
	return cycles, stoppers
}
