package profile

import "slxs"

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
