package assembler

import (
	"slices"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/text"
)

const paddedLiteralRows = 5

// layOut gives every symbol its address, and reports whether the program fits:
// the jump in row 0, then variables, then rows of literals, then rows of code.
func (a *assembly) layOut() bool {
	a.orderData()
	var overflow *diag.Pos // the first thing that lies past the end of memory
	addr := slxs.RowWords
	for _, sym := range a.data {
		if sym.align > 0 {
			first, _ := slxs.Symbol{Kind: sym.kind}.Words()
			addr = roundUp(addr+int(first), sym.align) - int(first)
		}
		sym.addr = addr
		addr += 1 + sym.length
		a.result.VariableWords += 1 + sym.length
		if addr > slxs.MemoryWords && overflow == nil && sym.pos.File != a.prelude {
			overflow = &sym.pos
		}
	}

	a.literalStart = roundUp(addr, slxs.RowWords)
	literalWords := roundUp(a.literals, slxs.RowWords)
	if a.PadLiterals {
		literalWords = max(literalWords, paddedLiteralRows*slxs.RowWords)
	}
	a.codeStart = a.literalStart + literalWords

	written := len(a.code)
	if a.needsHalt() {
		zero := a.globals.names[zeroWord]
		a.code = append(a.code, instruction{operands: [3]reference{zero, zero, zero}, target: reference{kind: hereOperand}, hasTarget: true})
	}
	for _, label := range a.labels {
		label.addr = a.addrOf(label.instruction)
	}

	end := a.addrOf(len(a.code))
	if end <= slxs.MemoryWords {
		a.result.Image = make(slxs.Image, end)
		return true
	}
	pos, c := diag.Pos{File: a.main}, (*call)(nil)
	if overflow != nil {
		pos = *overflow
	} else if written > 0 {
		in := a.code[min(max(0, slxs.MemoryWords-a.codeStart)/slxs.RowWords, written-1)]
		pos, c = in.pos, in.call
	}
	a.report(c, pos, "the program does not fit: it needs %s, and memory has 65,536", text.Count(end, "word")).
		Fix("memory ends here; shrink a table, or turn repeated code into a loop")
	return false
}

// orderData puts _zero first, then the program's variables, the system and
// scratch words that it uses, and the variables of its macro calls.
func (a *assembly) orderData() {
	rank := func(sym *symbol) int {
		switch {
		case sym.name == zeroWord:
			return 0
		case sym.pos.File == a.prelude:
			return 2
		case sym.scope != a.globals:
			return 3
		}
		return 1
	}
	a.data = slices.DeleteFunc(a.data, func(sym *symbol) bool { return rank(sym) == 2 && !sym.used })
	slices.SortStableFunc(a.data, func(x, y *symbol) int { return rank(x) - rank(y) })
}

// needsHalt reports whether the PC could reach the address after the last instruction.
func (a *assembly) needsHalt() bool {
	if len(a.code) == 0 || slices.ContainsFunc(a.labels, func(l *symbol) bool { return l.instruction == len(a.code) }) {
		return true
	}
	last := a.code[len(a.code)-1]
	x, y := last.operands[0], last.operands[1]
	if !last.hasTarget || x.kind != nameOperand || y.kind != nameOperand {
		return true
	}
	return a.wordOf(x) != a.wordOf(y)
}

func (a *assembly) addrOf(instruction int) int { return a.codeStart + instruction*slxs.RowWords }

// wordOf returns the address that a name with its index stands for.
func (a *assembly) wordOf(r reference) int {
	switch {
	case r.symbol.kind == slxs.Label:
		return a.addrOf(r.symbol.instruction) + r.index
	case r.indexed:
		return r.symbol.addr + 1 + r.index
	}
	return r.symbol.addr
}

func roundUp(n, step int) int { return (n + step - 1) / step * step }
