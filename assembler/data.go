package assembler

import "slxs"

func (a *assembly) expandData(s *scope, st *statement) {
	a.checkDataSize(s, st)
	sym := declaredBy(s, st)
	if sym == nil || a.gaveUp {
		return
	}
	if a.align != nil {
		sym.align = a.align.words
		a.align = nil
	}
	a.data = append(a.data, sym)
	if st.kind != listStatement {
		a.measure(sym)
		return
	}
	for _, o := range st.operands {
		sym.values = append(sym.values, a.requireWord(a.resolve(s, o)))
	}
}

// measure settles whether a symbol is a list, and how long. _LEN may ask before the declaration is reached.
// It reports whether the declaration is sound.
func (a *assembly) measure(sym *symbol) bool {
	st := sym.declaration
	switch {
	case st.kind != wordStatement && st.kind != reserveStatement:
		return true
	case sym.progress == finished:
		return !sym.broken
	case sym.progress == begun:
		a.reportOwnLength(sym)
		return false
	case !a.enter(&frame{scope: sym.scope}, sym.pos):
		return false
	}
	defer a.leave()
	sym.progress = begun
	if st.kind == reserveStatement {
		sym.length, _ = a.count(sym.scope, st.operands[0], 1)
		sym.broken = sym.length == 0
	} else {
		a.fill(sym, a.resolve(sym.scope, st.operands[0]))
	}
	sym.progress = finished
	return !sym.broken
}

func (a *assembly) reportOwnLength(sym *symbol) {
	a.report(sym.scope.call, sym.pos, "%s is defined in terms of its own length", sym.name).
		Fix("make the length a constant, and use that in both places")
}

// fill gives a declaration its one operand. A table makes it a list.
func (a *assembly) fill(sym *symbol, r reference) {
	if r.kind != tableOperand {
		sym.broken = r.kind == brokenOperand
		sym.values = []reference{a.requireWord(r)}
		return
	}
	if !r.constant.value.table.isComplete() {
		a.reportOwnLength(sym)
		sym.broken = true
		return
	}
	elements := r.constant.value.table.elements
	sym.kind = slxs.List
	sym.length = len(elements)
	if sym.length == 0 {
		a.report(r.call, r.pos, "this string is empty, and a list needs an element").Fix(`write "\0" for one zero`)
		sym.broken = true
		return
	}
	a.steps += sym.length
	a.countStep(sym.scope, sym.pos)
	if a.gaveUp {
		return
	}
	sym.values = make([]reference, sym.length)
	for i, v := range elements {
		n := number{Int: v.number, from: v.from.join(r.constant.value.from)}
		element := reference{kind: numberOperand, number: n, pos: r.pos, call: r.call}
		if v.kind == lateValue {
			element.kind, element.constant = lateOperand, r.constant
			element.index, element.indexed = i, true
		}
		sym.values[i] = element
	}
}

// requireWord refuses what cannot be a word in memory, or its address.
func (a *assembly) requireWord(r reference) reference {
	switch r.kind {
	case hereOperand:
		a.report(r.call, r.pos, "'$' can only be the target of a jump")
	case tableOperand:
		a.report(r.call, r.pos, "expected a name or a number, found a table or a string").
			Fix("take one element, or put it in memory as a list: \"name: ...\"")
	default:
		return r
	}
	return reference{}
}

// lateNumber evaluates an operand that waited for layout.
func (a *assembly) lateNumber(r reference) number {
	f := &frame{scope: r.constant.scope}
	v := a.valueOf(f, r.pos, r.constant)
	if v.kind == tableValue && r.indexed {
		v = v.table.elements[r.index].alsoFrom(v.from)
	} else if v.kind == tableValue {
		a.reportTable(f, r.pos)
	}
	return number{Int: v.number, from: v.from}
}

// cut returns a number as a word, with a warning if it does not fit.
func (a *assembly) cut(r reference, n number) slxs.Word {
	if !n.fitsWord() {
		pos, _ := a.userPlace(r.pos, r.call)
		a.warnings.Add(pos, "warning: this number is wider than 17 bits").Fix("it becomes 0x%05x", n.word())
	}
	return n.word()
}

func (n number) fitsWord() bool {
	_, fits := n.Within(-int(slxs.TopBit), int(slxs.WordMask))
	return fits && !n.overflows
}
