package assembler

import (
	"maps"
	"slices"

	"slxs"
	"slxs/internal/text"
)

// encode fills the image.
func (a *assembly) encode() {
	image := a.result.Image
	zero := slxs.Word(a.globals.names[zeroWord].symbol.addr)
	copy(image, []slxs.Word{zero, zero, zero})
	if main, ok := a.globals.lookUp(mainLabel); ok {
		image[3] = slxs.Word(main.symbol.addr)
	}

	literal := a.literalStart
	for i, in := range a.code {
		addr := a.addrOf(i)
		for field, r := range in.operands {
			if r.isLiteral() {
				image[literal], image[addr+field] = a.literalValue(r), slxs.Word(literal)
				literal++
			} else if r.kind == nameOperand {
				image[addr+field] = slxs.Word(a.address(r, true))
			}
		}
		image[addr+3] = a.targetWord(in, addr)
	}

	copies := map[int]reference{}
	for _, sym := range a.data {
		first := sym.addr
		if sym.kind == slxs.List {
			first++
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

func (a *assembly) targetWord(in instruction, addr int) slxs.Word {
	target := slxs.Addr(addr + slxs.RowWords)
	switch in.target.kind {
	case hereOperand:
		target = slxs.Addr(addr)
	case nameOperand:
		target = a.address(in.target, false)
	}
	if in.shift {
		return slxs.Word(target) | slxs.TopBit
	}
	return slxs.Word(target)
}

func (a *assembly) literalValue(r reference) slxs.Word {
	if r.kind == addressOperand {
		return slxs.Word(a.address(r, false))
	}
	return r.number.word
}

// address checks a reference's index and returns its address. asWord says that the word there is read or written.
func (a *assembly) address(r reference, asWord bool) slxs.Addr {
	sym, addr := r.symbol, a.wordOf(r)
	switch {
	case sym.kind == slxs.Variable && r.indexed:
		a.report(r.call, r.pos, "%s is one word, so it takes no index", sym.name).Note(sym.pos, "it is declared here")
	case sym.kind == slxs.List && sym.length > 0 && (r.index < 0 || r.index >= sym.length):
		a.report(r.call, r.pos, "index %d is outside %s, which has %s", r.index, sym.name, text.Count(sym.length, "element")).
			Fix("they run from %s(0) to %s(%d)", sym.name, sym.name, sym.length-1)
	case sym.onLongCall && (asWord || r.indexed):
		a.report(r.call, r.pos, "%s labels a macro call that is not one instruction, so its words have no names", sym.name).
			Fix("label a plain instruction")
	case addr < 0 || addr >= slxs.MemoryWords:
		a.report(r.call, r.pos, "%s(%d) lies outside memory", sym.name, r.index)
	}
	return slxs.Addr(addr)
}

// fillCopies sets the words declared as "y: x". They may form chains, in any order.
func (a *assembly) fillCopies(copies map[int]reference) {
	image := a.result.Image
	onChain := map[int]bool{}
	for _, addr := range slices.Sorted(maps.Keys(copies)) {
		var chain []int
		for r, waits := copies[addr]; waits; r, waits = copies[addr] {
			if onChain[addr] {
				a.report(r.call, r.pos, "this value is defined in terms of itself").Fix("give one of these words a number")
				break
			}
			onChain[addr] = true
			chain = append(chain, addr)
			addr = int(a.address(r, true))
		}
		for _, link := range chain {
			if addr < len(image) {
				image[link] = image[addr]
			}
			delete(copies, link)
		}
	}
}
