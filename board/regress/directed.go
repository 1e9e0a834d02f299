package regress

import (
	"fmt"

	"slxs"
)

const codeArea = 0x0100

// builtTest returns the test of a program that build writes from codeArea on.
func builtTest(name string, build func(*builder)) Test {
	return Test{Name: name, hashOnly: true, Program: func() (*slxs.Program, error) {
		b := newBuilder()
		b.jump(codeArea)
		build(b)
		return b.finish(), nil
	}}
}

// directed returns the tests that each aim at one corner of the machine.
func directed() (tests []Test) {
	add := func(name string, build func(*builder)) { tests = append(tests, builtTest("directed/"+name, build)) }
	add("banks", everyBank)
	add("differences", edgeDifferences)
	add("aliasing", aliasing)
	add("rewriting", rewriting)
	add("near-halts", nearHalts)
	add("row-carries", rowCarries)
	for pc := lastRow; pc < slxs.MemoryWords; pc++ {
		add(fmt.Sprintf("wrap-%04x", pc), func(b *builder) { wrapAround(b, slxs.Addr(pc)) })
	}
	for i, halt := range halts {
		add(fmt.Sprint("halt-", i), func(b *builder) {
			b.jump(b.PC + instructionWords + slxs.Addr(i)) // each in another bank
			b.place(b.data(halt.a), b.data(halt.b), b.data(halt.c), b.at(0)|halt.shift)
		})
	}
	add("borrow-chains", borrowChains)
	add("zero-detection", zeroDetection)
	for bank := range slxs.RowWords {
		add(fmt.Sprint("pc-carries-", bank), func(b *builder) { pcCarries(b, bank) })
	}
	add("data-dependences", dataDependences)
	add("code-dependences", codeDependences)
	return tests
}

// halts are the inputs of instructions that leave b as it is.
var halts = []struct{ a, b, c, shift slxs.Word }{
	{a: 5, b: 5, c: 5},
	{a: 1, b: 0x1ffff, c: 1},
	{a: 0x1234, b: 0x1234, c: 0x2468, shift: slxs.TopBit},
	{a: 9, b: 3, c: 0x1fffc, shift: slxs.TopBit},
}

var shifts = []slxs.Word{0, slxs.TopBit}

// scrambled returns a value that differs from one cycle to the next.
func (b *builder) scrambled(salt uint64) slxs.Word {
	// Fibonacci hashing: the top bits of the product, modulo 2^64, are well spread.
	const goldenRatio = 0x9e3779b97f4a7c15
	serial := b.Cycles*3 + salt + 1
	return slxs.Word((serial * goldenRatio) >> (64 - slxs.WordBits))
}

// everyBank puts the PC, a, b and c in each combination of banks.
func everyBank(b *builder) {
	for range slxs.RowWords {
		for bankC := range slxs.RowWords {
			for bankB := range slxs.RowWords {
				for bankA := range slxs.RowWords {
					addrA := b.dataInBank(bankA, b.scrambled(0))
					addrB := b.dataInBank(bankB, b.scrambled(1))
					addrC := b.dataInBank(bankC, b.scrambled(2))
					b.place(addrA, addrB, addrC, b.at(4))
				}
			}
		}
		b.jump(b.PC + 5) // on to the next bank
	}
}

func edgeDifferences(b *builder) {
	subtract := func(x, y slxs.Word) {
		for _, shift := range shifts {
			for _, target := range []int{4, 8} {
				b.place(b.data(x), b.data(y), b.data(b.scrambled(0)), b.at(target)|shift)
			}
		}
	}
	for _, x := range edgeValues {
		for _, y := range edgeValues {
			subtract(x, y)
		}
	}
	for bit := range slxs.WordBits {
		subtract(0, 1<<bit) // one bit decides the branch
		subtract(1, 1<<bit) // the borrow runs up to that bit
	}
}

func aliasing(b *builder) {
	for _, shift := range shifts {
		for _, p := range aliasings {
			words := []slxs.Word{b.data(b.scrambled(0)), b.data(b.scrambled(1)), b.data(b.scrambled(2))}
			// The second reads what the first wrote, and ignores bit 16 of each address.
			for _, top := range shifts {
				b.place(words[p[0]]|top, words[p[1]]|top, words[p[2]]|top, b.at(8)|shift)
			}
		}
	}
}

// rewriting changes each word of the running instruction and of the next, at every alignment.
func rewriting(b *builder) {
	for range slxs.RowWords {
		for word := range 8 {
			next := []slxs.Word{b.data(7), b.data(3), b.data(b.scrambled(0)), b.at(12)}
			for i := range next {
				b.load(b.PC+4+slxs.Addr(i), next[i])
			}
			// Flipping bit 1 gives another word as an operand, or another free place as the target.
			b.place(b.data(0), b.at(word), b.data(2), b.at(4))
			b.cursor += 4
			b.step()
			b.jump(b.PC + 4)
		}
		b.jump(b.PC + 5)
	}
}

// nearHalts runs instructions that differ from a halt in one bit.
func nearHalts(b *builder) {
	b.place(b.data(0), b.data(1), b.data(0), b.at(0)) // the jump to itself is not taken
	for bit := range slxs.WordBits {
		// It jumps to itself and flips one bit of b, which makes the next difference positive.
		b.attempt(func() bool { return selfJumpOnce(b, 1<<bit) })
	}
	for bit := 2; bit < 16; bit++ {
		from := 0x2000 + slxs.Addr(bit)*0x48
		b.jump(from)
		b.jump(from ^ 1<<bit)
		b.jump(0x0800 + slxs.Addr(bit)*4)
	}
	// A target one or two words on overlaps the instruction itself.
	for _, offset := range []int{1, 2} {
		b.jump(0x0c00 + 0x20*slxs.Addr(offset))
		zero := b.data(0)
		b.place(zero, zero, zero, b.at(offset))
		b.load(b.PC+3, b.at(4))
		b.step()
	}
}

// selfJumpOnce places an instruction that jumps to itself while it flips the given bit of b, and then goes on.
func selfJumpOnce(b *builder, flip slxs.Word) bool {
	// b starts at 0, and becomes flip. The second difference must be positive.
	var a, firstDifference slxs.Word
	if flip == slxs.TopBit {
		// flip alone is negative, but subtracting 1 from it overflows to 0xffff.
		a = 1
		firstDifference = slxs.WordMask // -1
	}
	pc := b.PC
	b.place(b.data(a), b.data(0), b.data(firstDifference^flip), b.at(0))
	if b.PC != pc {
		return false
	}
	ran := b.step()
	return ran && b.PC == pc+instructionWords
}

// rowCarries has an instruction straddle each power of two, at each alignment.
func rowCarries(b *builder) {
	hasRoom := func(pc slxs.Addr) bool { return b.free(pc) && b.free(pc+instructionWords) }
	// The instruction and the one after it must not touch the jump that leads to them.
	clearOfJump := func(pc slxs.Addr) bool {
		after := distance(b.PC, pc)
		return after < -2*instructionWords || after > instructionWords
	}
	for bit := 4; bit < 16; bit++ {
		for before := range slxs.RowWords {
			// The carry reaches this bit of the address, whatever the bits above it are.
			pc := slxs.Addr(1<<bit - 1 - before)
			stride := 2 << bit
			for range 8 {
				if hasRoom(pc) && clearOfJump(pc) {
					break
				}
				pc = slxs.Addr((int(pc) + stride) % slxs.MemoryWords)
			}
			if hasRoom(pc) {
				b.jump(pc)
				positive := b.scrambled(0)&0xfff | 2 // still so after subtracting 1, so the run falls through
				b.place(b.data(1), b.data(positive), b.data(b.scrambled(1)), b.at(8))
			}
		}
	}
}

// wrapAround runs an instruction at pc, near the top of memory, and falls through the wrap.
func wrapAround(b *builder, pc slxs.Addr) {
	// Row 0 has done its work, so its words are rewritten for the two instructions that reach it.
	words := []slxs.Word{b.data(1), b.data(5), b.data(0x1a5a5), 0x0200, b.data(0), b.data(0), b.data(0), 0x0300}
	for i, word := range words {
		addr := slxs.Word((int(pc) + i) % slxs.MemoryWords)
		if addr < slxs.RowWords {
			b.place(addr, addr, b.data(word), b.at(4))
		} else {
			b.load(slxs.Addr(addr), word)
		}
	}
	b.jump(pc)
	b.step()
	b.step()
}
