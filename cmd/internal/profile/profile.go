// Package profile totals the cycles of a run by macro and by subroutine.
package profile

import (
	"cmp"
	"slices"

	"slxs"
	"slxs/internal/callstack"
)

// A Total is what one macro or subroutine cost, over all its calls.
type Total struct {
	Name  string `json:"name"`
	Calls uint64 `json:"calls"`
	// Own leaves out the macros that a macro calls, and the subroutines that either calls. Cycles has them all.
	Own    uint64 `json:"own_cycles"`
	Cycles uint64 `json:"cycles"`

	counted uint64 // the last cycle that went into Cycles
}

// include counts a cycle once, though a macro may be under way both in a subroutine and in its caller.
func (t *Total) include(cycle uint64) {
	if t.counted != cycle {
		t.counted = cycle
		t.Cycles++
	}
}

// totals holds a Total for each name.
type totals map[string]*Total

func (t totals) of(name string) *Total {
	if t[name] == nil {
		t[name] = &Total{Name: name}
	}
	return t[name]
}

// sorted returns those that ran, the costliest first.
func (t totals) sorted() []Total {
	list := []Total{}
	for _, total := range t {
		if total.Cycles > 0 {
			list = append(list, Total{Name: total.Name, Calls: total.Calls, Own: total.Own, Cycles: total.Cycles})
		}
	}
	slices.SortFunc(list, func(a, b Total) int {
		return cmp.Or(cmp.Compare(b.Cycles, a.Cycles), cmp.Compare(a.Name, b.Name))
	})
	return list
}

// A Counter is told each cycle of a run that starts at PC 0.
type Counter struct {
	macros, subroutines totals
	innermost           *[slxs.MemoryWords]*macroCall
	stack               *callstack.Stack
	running             []*Total // of each call on the stack
	cycle               uint64
	previous            slxs.Addr
}

// NewCounter returns a Counter for the program that has these symbols.
func NewCounter(symbols *slxs.Symbols) *Counter {
	c := &Counter{macros: totals{}, subroutines: totals{}, stack: callstack.New(symbols, 0)}
	c.innermost = innermostCalls(symbols.MacroCalls, c.macros)
	return c
}

// Macros returns the macros that ran, the costliest first.
func (c *Counter) Macros() []Total { return c.macros.sorted() }

// Subroutines returns the subroutines that ran, the costliest first.
func (c *Counter) Subroutines() []Total { return c.subroutines.sorted() }

// Count adds one cycle: the instruction at pc, which led to next.
func (c *Counter) Count(pc, next slxs.Addr) {
	c.cycle++
	c.countMacros(pc)
	c.countCallers()
	c.previous = pc

	entered := c.stack.Follow(pc, next)
	calls := c.stack.Calls()
	if entered {
		total := c.subroutines.of(calls[len(calls)-1].Name)
		total.Calls++
		c.running = append(c.running, total)
	}
	c.running = c.running[:len(calls)]
}

func (c *Counter) countMacros(pc slxs.Addr) {
	call := c.innermost[pc]
	if call != nil {
		call.total.Own++
	}
	for ; call != nil; call = call.outer {
		call.total.include(c.cycle)
		goesOn := call.Loops && call.Holds(c.previous)
		if pc == call.Addr && !goesOn {
			call.total.Calls++
		}
	}
}

// countCallers gives the cycle to each subroutine under way, and to the macros that called them.
func (c *Counter) countCallers() {
	if len(c.running) > 0 {
		c.running[len(c.running)-1].Own++
	}
	for i, frame := range c.stack.Calls() {
		c.running[i].include(c.cycle)
		for call := c.innermost[frame.Site]; call != nil; call = call.outer {
			call.total.include(c.cycle)
		}
	}
}

// A macroCall is tied to its macro's total, and to the call around it.
type macroCall struct {
	slxs.MacroCall
	total *Total
	outer *macroCall
}

// innermostCalls returns the innermost call at each address, or nil where there is none.
func innermostCalls(calls []slxs.MacroCall, macros totals) *[slxs.MemoryWords]*macroCall {
	innermost := new([slxs.MemoryWords]*macroCall)
	var open *macroCall
	for addr := range innermost {
		for open != nil && !open.Holds(slxs.Addr(addr)) {
			open = open.outer
		}
		for len(calls) > 0 && int(calls[0].Addr) == addr {
			open = &macroCall{MacroCall: calls[0], total: macros.of(calls[0].Name), outer: open}
			calls = calls[1:]
		}
		innermost[addr] = open
	}
	return innermost
}
