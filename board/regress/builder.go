package regress

import (
	"slices"

	"slxs"
	"slxs/refsim"
)

// A builder writes a program while running it. A word gets its loaded value only
// when the run first reads it, so each instruction can be fitted to the state it meets.
type builder struct {
	refsim.Machine
	loaded slxs.Memory
	fixed  [slxs.MemoryWords]bool
	// cursor is where data looks for a free word.
	cursor slxs.Addr
	undo   []change
}

// A change holds what a word was before a load or a write.
type change struct {
	addr  slxs.Addr
	old   slxs.Word
	fixed bool
}

const dataArea = 0x7400

func newBuilder() *builder { return &builder{cursor: dataArea} }

// load gives a word its value, unless the run has used it already.
func (b *builder) load(addr slxs.Addr, value slxs.Word) {
	if b.fixed[addr] {
		return
	}
	b.undo = append(b.undo, change{addr: addr})
	value &= slxs.WordMask
	b.loaded[addr] = value
	b.Mem[addr] = value
	b.fixed[addr] = true
}

// free reports whether a whole instruction can still be placed at pc.
func (b *builder) free(pc slxs.Addr) bool {
	return !b.fixed[pc] && !b.fixed[pc+1] && !b.fixed[pc+2] && !b.fixed[pc+3]
}

// data returns the address of a new word.
func (b *builder) data(value slxs.Word) slxs.Word {
	for b.fixed[b.cursor] {
		b.cursor++
	}
	b.load(b.cursor, value)
	return slxs.Word(b.cursor)
}

// dataInBank is data in the given bank.
func (b *builder) dataInBank(bank int, value slxs.Word) slxs.Word {
	for b.fixed[b.cursor] || bankOf(b.cursor) != bank {
		b.cursor++
	}
	return b.data(value)
}

// at returns the address of the word that lies offset after the PC.
func (b *builder) at(offset int) slxs.Word { return slxs.Word(b.PC + slxs.Addr(offset)) }

// place loads an instruction at the PC, and steps.
func (b *builder) place(words ...slxs.Word) bool {
	for i, word := range words {
		b.load(b.PC+slxs.Addr(i), word)
	}
	return b.step()
}

// step executes the instruction at the PC, unless it is a halt. What it reads of unused memory is zero.
func (b *builder) step() bool {
	e := b.Peek()
	for _, addr := range reads(&e) {
		b.load(addr, 0)
	}
	b.undo = append(b.undo, change{addr: e.B, old: e.MemB, fixed: true})
	_, ok := b.Step()
	return ok
}

func reads(e *refsim.Effect) [7]slxs.Addr {
	return [...]slxs.Addr{e.PC, e.PC + 1, e.PC + 2, e.PC + 3, e.A, e.B, e.C}
}

func (b *builder) jump(target slxs.Addr) {
	zero := b.data(0)
	b.place(zero, zero, zero, slxs.Word(target))
}

// attempt runs build, and takes back all that it did if it returns false.
func (b *builder) attempt(build func() bool) bool {
	pc, cycles := b.PC, b.Cycles
	b.undo = b.undo[:0]
	if build() {
		return true
	}
	for _, c := range slices.Backward(b.undo) {
		b.Mem[c.addr] = c.old
		b.fixed[c.addr] = c.fixed
		if !c.fixed {
			b.loaded[c.addr] = 0
		}
	}
	b.PC, b.Cycles = pc, cycles
	return false
}

// finish ends the program with a halt, if it has none yet.
func (b *builder) finish() *slxs.Program {
	b.jump(b.PC)
	return &slxs.Program{Image: trim(&b.loaded)}
}

// trim returns the image of memory, without the rows of zeros at its end.
func trim(memory *slxs.Memory) slxs.Image {
	type row = [slxs.RowWords]slxs.Word
	end := len(memory)
	for end > slxs.RowWords && row(memory[end-slxs.RowWords:end]) == (row{}) {
		end -= slxs.RowWords
	}
	return append(slxs.Image(nil), memory[:end]...)
}

const (
	instructionWords = 4
	lastRow          = slxs.MemoryWords - slxs.RowWords
)

func bankOf(addr slxs.Addr) int { return int(addr % slxs.RowWords) }

// distance returns how far to lies after from, the shorter way round the memory. It is negative if to lies before.
func distance(from, to slxs.Addr) int { return int(int16(to - from)) }

// overlap reports whether instructions at the two addresses would share a word.
func overlap(a, b slxs.Addr) bool {
	apart := distance(a, b)
	return -instructionWords < apart && apart < instructionWords
}
