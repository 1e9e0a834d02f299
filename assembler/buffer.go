package assembler

import (
	"slxs"
	"slxs/internal/diag"
)

const bufferName = "_BUFFER"

// A buffer is what one _BUFFER says of its list.
type buffer struct {
	pos    diag.Pos
	call   *call
	length *symbol
}

// isBuffer reports whether a call is a _BUFFER, and not that of a user's macro of the same name.
func (a *assembly) isBuffer(st *statement) bool {
	return st.name == bufferName && a.findMacro(st.name, st.pos) == nil
}

func (a *assembly) expandBuffer(s *scope, st *statement) {
	if len(st.operands) != 2 {
		a.report(s.call, st.pos, "wrong use of %s", st.name).Fix("write \"%s, list, length;\"", st.name)
		return
	}
	list := a.bufferOperand(s, st.operands[0], slxs.List, "name: _RESERVE, 64;")
	length := a.bufferOperand(s, st.operands[1], slxs.Variable, "name: 0")
	switch {
	case list == nil || length == nil:
	case list.buffer != nil:
		a.report(s.call, st.pos, "%s is a buffer already", list.name).Note(list.buffer.pos, "the first is here")
	default:
		list.buffer = &buffer{pos: st.pos, call: s.call, length: length}
	}
}

// bufferOperand returns a whole list or variable of the program's own, or nil after an error.
func (a *assembly) bufferOperand(s *scope, o operand, kind slxs.Kind, declaration string) *symbol {
	r := a.resolveWithoutUse(s, o)
	switch {
	case r.kind == brokenOperand:
	case r.kind != nameOperand || r.indexed || r.symbol.kind != kind || r.symbol.scope == a.builtIns:
		a.reportUse(s, o, r, "%s needs the name of one of the program's %ss here", bufferName, kind).
			Fix("declare one, as \"%s\"", declaration)
	default:
		return r.symbol
	}
	return nil
}

// checkBuffers reports each buffer that starts out longer than its list.
func (a *assembly) checkBuffers() {
	for _, list := range a.data {
		b := list.buffer
		if b == nil {
			continue
		}
		if used := a.result.Image[b.length.addr]; int(used) > list.length {
			a.report(b.call, b.pos, "%s starts as %d, and %s has room for %d",
				b.length.name, used.Signed(), list.name, list.length)
		}
	}
}

// lengthAt returns the address of a buffer's length, or 0 for any other symbol.
func (sym *symbol) lengthAt() slxs.Addr {
	if sym.buffer == nil {
		return 0
	}
	return slxs.Addr(sym.buffer.length.addr)
}
