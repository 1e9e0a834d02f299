package regress

import (
	"slxs"
	"slxs/refsim"
)

// The hazards of code: patterns whose watched word is one of an instruction's four.

func (h *hazards) rewrittenCode() {
	for word := range slxs.Addr(instructionWords) {
		for bank := range slxs.RowWords {
			for before := 1; before <= longestDistance; before++ {
				for after := 1; after <= longestDistance; after++ {
					h.pattern(func() bool { return h.fetchWriteFetch(h.elsewhere(bank), word, 0, before, after) })
				}
			}
		}
	}
}

func (h *hazards) nearCodeWrites() {
	for word := range slxs.Addr(instructionWords) {
		eachNeighbour(func(flip slxs.Addr, after int) {
			h.pattern(func() bool {
				pc := h.elsewhere(h.IntN(slxs.RowWords))
				return h.fetchWriteFetch(pc, word, flip, 1, after)
			})
		})
	}
}

// elsewhere returns an address in the bank, far from the row of patterns.
func (h *hazards) elsewhere(bank int) slxs.Addr {
	const upperHalf = 0x8000
	return (slxs.Addr(h.Uint32())|upperHalf)&^(slxs.RowWords-1) | slxs.Addr(bank)
}

// goOn places count instructions, the last of which jumps to target. It reports whether that did.
func (h *hazards) goOn(count int, target slxs.Addr) bool {
	for i := 1; i <= count; i++ {
		d := h.at(instructionWords)
		if i == count {
			d = slxs.Word(target)
		}
		h.run(h.strangers(), d)
	}
	return h.PC == target
}

// fetchWriteFetch runs an instruction at pc, changes one of its words or a neighbour of that, and runs it again.
// The first time it jumps back to the row of patterns, and the second time it goes on to a jump that does.
func (h *hazards) fetchWriteFetch(pc, word, flip slxs.Addr, before, after int) bool {
	const lastWord = instructionWords - 1
	home, exit, written := h.PC+instructionWords, pc+instructionWords, (pc+word)^flip
	offset := distance(pc, written)
	inInstruction := 0 <= offset && offset < instructionWords
	if !h.free(pc) || !h.free(exit) || h.fixed[written] || overlapsPattern(h.PC, written) {
		return false
	}
	h.jump(pc)
	if !h.goOn(1, home) {
		return false
	}
	h.goOn(before-1, h.PC+slxs.Addr((before-1)*instructionWords))

	fresh := h.strangers()[0]
	if offset == lastWord {
		fresh = slxs.Word(exit) | slxs.TopBit
	} else if word == lastWord {
		fresh |= slxs.TopBit // the branch is not taken, so a wrong d shows only by its shift
	}
	changed := h.Mem[written] != fresh && (flip == 0 || h.Mem[pc+word] != fresh)
	next := h.at(instructionWords)
	if after == 1 {
		next = slxs.Word(pc)
	}
	resume := h.PC + slxs.Addr(after*instructionWords)
	h.place(slxs.Word(written), slxs.Word(written), h.data(fresh), next)
	if !changed || !h.goOn(after-1, pc) {
		return false
	}

	// A stale target shows only if the branch is taken.
	e := h.Peek()
	wouldShow := e.A != e.B && (offset != lastWord || branchesOn(&e))
	h.step()
	if !wouldShow || h.PC != exit || !inInstruction && !h.free(exit) {
		return false
	}
	h.jump(resume)
	return true
}

func overlapsPattern(start, addr slxs.Addr) bool { return addr-start < patternWords }

func branchesOn(e *refsim.Effect) bool { return ((e.MemB - e.MemA) & slxs.WordMask).Signed() <= 0 }

// nearFetches runs an instruction, and then the one at a neighbour of its address.
func (h *hazards) nearFetches() {
	eachNeighbour(func(flip slxs.Addr, distance int) {
		h.pattern(func() bool {
			home, first := h.PC+instructionWords, h.elsewhere(h.IntN(slxs.RowWords))
			second := first ^ flip
			if !h.free(first) || !h.free(second) || overlapsPattern(h.PC-instructionWords, second) {
				return false
			}
			h.jump(first)
			afterFirst := home
			if distance == 1 {
				afterFirst = second
			}
			resume := home + slxs.Addr((distance-1)*instructionWords)
			return h.goOn(1, afterFirst) && h.goOn(distance-1, second) && h.goOn(1, resume)
		})
	})
}

// codeRewrittenTwice has two writes to one word under way at once, of which the younger must win.
func (h *hazards) codeRewrittenTwice() {
	for word := range slxs.Addr(instructionWords) {
		for bank := range slxs.RowWords {
			for apart := 1; apart < longestDistance; apart++ {
				h.pattern(func() bool {
					pc := h.elsewhere(bank)
					return h.hasRoom(pc) && h.storeFetchWriteFetch(pc, word, apart)
				})
			}
		}
	}
}

// codeAtCarries rewrites each word whose address takes a carry from the PC's, into each bit and out of the last.
func (h *hazards) codeAtCarries() {
	for bit := 2; bit <= addressBits; bit++ {
		boundary := ^slxs.Addr(0) << bit
		for below := slxs.Addr(1); below < instructionWords; below++ {
			for word := below; word < instructionWords; word++ {
				h.pattern(func() bool { return h.storeFetchWriteFetch(boundary-below, word, 0) })
			}
		}
	}
}

// store places an instruction that writes the value, and jumps to next.
func (h *hazards) store(addr slxs.Addr, value, next slxs.Word) {
	h.place(slxs.Word(addr), slxs.Word(addr), h.data(value), next)
}

// storeFetchWriteFetch is fetchWriteFetch for an instruction that the program itself stores, so its place may have
// been used before. Unless decoy is 0, the word is also written that many instructions before its last write.
func (h *hazards) storeFetchWriteFetch(pc, word slxs.Addr, decoy int) bool {
	const lastWord, stores = instructionWords - 1, 2 * instructionWords
	home, resume := h.at(stores*instructionWords), h.at((stores+decoy+1)*instructionWords)
	exit, ops, scratch := pc+instructionWords, h.strangers(), h.scratch[0]
	code := [stores]slxs.Word{ops[operandA], ops[operandB], ops[operandC], home, scratch, scratch, scratch, resume}
	for i, value := range code {
		next := h.at(instructionWords)
		if i == stores-1 {
			next = slxs.Word(pc)
		}
		h.store(pc+slxs.Addr(i), value, next)
	}
	if h.step(); h.PC != slxs.Addr(home) {
		return false
	}

	if decoy > 0 {
		h.store(pc+word, code[word], h.at(instructionWords))
		h.goOn(decoy-1, h.PC+slxs.Addr((decoy-1)*instructionWords))
	}
	fresh := h.strangers()[0]
	if word == lastWord {
		fresh = slxs.Word(exit)
	}
	h.store(pc+word, fresh, slxs.Word(pc))

	e := h.Peek()
	wouldShow := fresh != code[word] && e.A != e.B && (word != lastWord || branchesOn(&e))
	h.step()
	return wouldShow && h.PC == exit && h.step()
}

// codeRewrittenByItself has an instruction change each of its own words, and run again.
func (h *hazards) codeRewrittenByItself() {
	for word := range slxs.Addr(instructionWords) {
		for bank := range slxs.RowWords {
			for after := 1; after <= longestDistance; after++ {
				h.pattern(func() bool { return h.writeItselfFetch(h.elsewhere(bank), word, after) })
			}
		}
	}
}

// writeItselfFetch first runs the instruction with a difference of zero, so that it copies c to its word and jumps.
// The new word then takes it to the exit.
func (h *hazards) writeItselfFetch(pc, word slxs.Addr, after int) bool {
	const lastWord = instructionWords - 1
	home, exit := h.PC+instructionWords, pc+instructionWords
	if !h.free(pc) || !h.free(exit) {
		return false
	}
	h.jump(pc)
	target := home
	if after == 1 {
		target = pc
	}
	a, c, other := h.cursor+1, h.cursor+2, h.cursor+3
	code := [instructionWords]slxs.Word{slxs.Word(a), slxs.Word(pc + word), slxs.Word(c), slxs.Word(target)}
	fresh, otherValue := slxs.Word(other), slxs.Word(1)
	switch word {
	case slxs.Addr(operandB):
		otherValue = code[word] + 1
	case lastWord:
		fresh = slxs.Word(exit) | slxs.TopBit
	}
	h.load(a, code[word])
	h.load(c, fresh)
	h.load(other, otherValue)
	h.place(code[:]...)
	if h.PC != target || !h.goOn(after-1, pc) || !h.step() || h.PC != exit {
		return false
	}
	h.jump(home + slxs.Addr((after-1)*instructionWords))
	return true
}
