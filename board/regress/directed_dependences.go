package regress

import "slxs"

// A lead is the one or two instructions before the one that depends on the first of them.
type lead struct {
	// branches says, for each, whether it takes its branch.
	branches []bool
	shift    slxs.Word // of the first
}

func leads() (all []lead) {
	for _, shift := range shifts {
		for _, first := range []bool{false, true} {
			all = append(all,
				lead{branches: []bool{first}, shift: shift},
				lead{branches: []bool{first, false}, shift: shift},
				lead{branches: []bool{first, true}, shift: shift})
		}
	}
	return all
}

// branchSpan is how far a taken branch goes here.
const branchSpan = 2 * instructionWords

// end returns where the dependent instruction lies, if the lead starts at pc.
func (l lead) end(pc slxs.Addr) slxs.Addr {
	for _, taken := range l.branches {
		pc += instructionWords
		if taken {
			pc += branchSpan - instructionWords
		}
	}
	return pc
}

// run places the lead. Its first instruction writes value to addr; a second writes elsewhere.
func (l lead) run(b *builder, addr slxs.Addr, value slxs.Word) {
	b.store(addr, value, l.branches[0], l.shift)
	for _, taken := range l.branches[1:] {
		b.store(slxs.Addr(b.data(b.scrambled(0))), b.scrambled(1), taken, 0)
	}
}

// store places an instruction that writes value to a loaded word. With a shift, the value loses bit 16.
func (b *builder) store(addr slxs.Addr, value slxs.Word, taken bool, shift slxs.Word) {
	difference := b.difference(taken)
	if shift != 0 {
		value <<= 1
	}
	b.place(b.data(b.Mem[addr]-difference), slxs.Word(addr), b.data(difference^value), b.at(branchSpan)|shift)
}

// difference returns one that takes the branch, or one that does not.
func (b *builder) difference(taken bool) slxs.Word {
	positive := b.scrambled(2)&^slxs.TopBit | 1
	if taken {
		return positive | slxs.TopBit
	}
	return positive
}

// dataDependences has each choice among a, b and c name the word that an instruction just before wrote.
// Every bit of that word changes, so a stale one shows.
func dataDependences(b *builder) {
	for _, l := range leads() {
		for chosen := 1; chosen < 1<<operandCount; chosen++ {
			for _, taken := range []bool{false, true} {
				value := b.scrambled(0) &^ l.shift
				shared := b.data(^value)
				l.run(b, slxs.Addr(shared), value)

				difference := b.difference(taken)
				words := []slxs.Word{b.data(value - difference), b.data(value), b.data(b.scrambled(1))}
				if chosen&1 != 0 {
					words[1] = b.data(value + difference) // a is to hold value
				}
				for op := range operandCount {
					if chosen&(1<<op) != 0 {
						words[op] = shared
					}
				}
				b.place(words[0], words[1], words[2], b.at(branchSpan))
			}
		}
	}
	// Two writes to one word, of which the reader must see the later.
	for op := range operandCount {
		words := []slxs.Word{b.data(b.scrambled(0)), b.data(b.scrambled(1)), b.data(b.scrambled(2))}
		b.store(slxs.Addr(words[op]), b.scrambled(0), false, 0)
		b.store(slxs.Addr(words[op]), b.scrambled(0), false, 0)
		b.place(words[0], words[1], words[2], b.at(branchSpan))
	}
}

// codeDependences rewrites each word of an instruction from one or two before it, at each alignment.
func codeDependences(b *builder) {
	for range slxs.RowWords {
		for _, l := range leads() {
			for word := range instructionWords {
				rewriteAhead(b, l, word, false)
				rewriteAhead(b, l, word, true)
			}
		}
		b.jump(b.PC + instructionWords + 1) // on to the next bank
	}
}

func rewriteAhead(b *builder, l lead, word int, taken bool) {
	pc := l.end(b.PC)
	minuend := b.scrambled(0)
	target := slxs.Word(pc + branchSpan)
	fresh := []slxs.Word{b.data(minuend - b.difference(taken)), b.data(minuend), b.data(b.scrambled(1)), target}
	// The stale d asks for a shift, so that it shows even if the branch is not taken.
	stale := []slxs.Word{b.data(^minuend), b.data(^minuend), b.data(^b.scrambled(1)), (target + 1) | slxs.TopBit}
	b.load(pc+slxs.Addr(word), stale[word])
	for i := range fresh {
		b.load(pc+slxs.Addr(i), fresh[i]) // all but the word that is loaded already
	}
	l.run(b, pc+slxs.Addr(word), fresh[word])
	b.step()
}
