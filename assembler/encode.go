package assembler

import (
	"maps"
	"slices"

	"slxs"
	"slxs/internal/text"
)

// encode fills the image.
func (a *assembly) encode() {
	a.laidOut = true
	a.checkLateAssertions()
	a.checkMarks()
	a.encodeRowZero()
	a.encodeCode()
	a.encodeData()
}

// encodeRowZero writes the jump to _main.
func (a *assembly) encodeRowZero() {
	image := a.result.Image
	zero := slxs.Word(a.builtIns.names[zeroWord].symbol.addr)
	copy(image, []slxs.Word{zero, zero, zero})
	if main, ok := a.globals.lookUp(mainLabel); ok && main.symbol != nil {
		image[targetField] = slxs.Word(main.symbol.addr)
	}
}

// encodeCode writes the instructions, and their literals.
func (a *assembly) encodeCode() {
	image := a.result.Image
	literal := a.literalStart
	for i, in := range a.code {
		addr := a.addrOf(i)
		for field, r := range in.operands {
			if r.isLiteral() {
				image[literal] = a.literalValue(r)
				image[addr+field] = slxs.Word(literal)
				literal++
			} else if r.kind == nameOperand {
				image[addr+field] = slxs.Word(a.accessedAddress(r))
			}
		}
		image[addr+targetField] = a.targetWord(in, addr)
	}
}

// encodeData writes the variables and lists.
func (a *assembly) encodeData() {
	image := a.result.Image
	copies := map[int]reference{}
	for _, sym := range a.data {
		first := sym.firstValue()
		if sym.kind == slxs.List {
			image[sym.addr] = slxs.Word(first)
		}
		for i, r := range sym.values {
			if r.isLiteral() {
				image[first+i] = a.literalValue(r)
			} else if r.kind == nameOperand {
				copies[first+i] = r
			}
		}
	}
	a.fillCopies(copies)
}

// words yields each word of the encoded image that an operand gave: data, literals and the fields of instructions.
func (a *assembly) words(yield func(addr int, from reference) bool) {
	for _, sym := range a.data {
		for i, r := range sym.values {
			if !yield(sym.firstValue()+i, r) {
				return
			}
		}
	}
	for i, in := range a.code {
		for field, r := range append(in.operands[:], in.target) {
			addr := a.addrOf(i) + field
			if r.isLiteral() {
				addr = int(a.result.Image[addr])
			}
			if !yield(addr, r) {
				return
			}
		}
	}
}

func (a *assembly) targetWord(in instruction, addr int) slxs.Word {
	target := slxs.Addr(addr + slxs.RowWords)
	switch in.target.kind {
	case hereOperand:
		target = slxs.Addr(addr)
	case nameOperand:
		target = a.address(in.target)
	}
	if in.shift {
		return slxs.Word(target) | slxs.TopBit
	}
	return slxs.Word(target)
}

func (a *assembly) literalValue(r reference) slxs.Word {
	switch r.kind {
	case addressOperand:
		return slxs.Word(a.address(r))
	case lateOperand:
		return a.cut(r, a.lateNumber(r))
	}
	return a.cut(r, r.number)
}

// accessedAddress is address for a word that is read or written.
func (a *assembly) accessedAddress(r reference) slxs.Addr {
	if r.symbol.onLongCall {
		a.reportLongCall(r)
		return slxs.Addr(a.wordOf(r))
	}
	return a.address(r)
}

// address checks a reference's index and returns its address.
func (a *assembly) address(r reference) slxs.Addr {
	sym := r.symbol
	addr := a.wordOf(r)
	switch {
	case sym.kind == slxs.Variable && r.indexed && !sym.broken:
		a.report(r.call, r.pos, "%s is one word, so it takes no index", sym.name).Note(sym.pos, "it is declared here")
	case sym.kind == slxs.List && sym.length > 0 && (r.index < 0 || r.index >= sym.length):
		elements := text.Count(sym.length, "element")
		a.report(r.call, r.pos, "index %d is outside %s, which has %s", r.index, sym.name, elements).
			Fix("they run from %s(0) to %s(%d)", sym.name, sym.name, sym.length-1)
	case sym.onLongCall && r.indexed:
		a.reportLongCall(r)
	case addr < 0 || addr >= slxs.MemoryWords:
		a.report(r.call, r.pos, "%s(%d) lies outside memory", sym.name, r.index)
	}
	return slxs.Addr(addr)
}

func (a *assembly) reportLongCall(r reference) {
	const message = "%s labels a macro call that is not one instruction, so its words have no names"
	a.report(r.call, r.pos, message, r.symbol.name).Fix("label a plain instruction")
}

// fillCopies sets the words declared as "y: x". They may form chains, in any order.
func (a *assembly) fillCopies(copies map[int]reference) {
	image := a.result.Image
	for _, addr := range slices.Sorted(maps.Keys(copies)) {
		chain, origin := a.followCopies(copies, addr)
		for _, link := range chain {
			if origin < len(image) {
				image[link] = image[origin]
			}
			delete(copies, link)
		}
	}
}

// followCopies returns the copies that lead from addr to a word that is no copy, and that word's address.
func (a *assembly) followCopies(copies map[int]reference, addr int) (chain []int, origin int) {
	onChain := map[int]bool{}
	for {
		r, isCopy := copies[addr]
		if !isCopy {
			return chain, addr
		}
		if onChain[addr] {
			a.report(r.call, r.pos, "this value is defined in terms of itself").Fix("give one of these words a number")
			return chain, addr
		}
		onChain[addr] = true
		chain = append(chain, addr)
		addr = int(a.accessedAddress(r))
	}
}
