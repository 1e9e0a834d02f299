package regress

import "slxs"

// subtract places an instruction that computes minuend - subtrahend, and skips the next place if it branches.
func (b *builder) subtract(minuend, subtrahend slxs.Word) {
	b.place(b.data(subtrahend), b.data(minuend), b.data(b.scrambled(2)), b.at(8))
}

// borrowChains starts a borrow at each bit and lets it run for each length, through zeros and through ones.
func borrowChains(b *builder) {
	for start := range slxs.WordBits {
		for end := start + 1; end <= slxs.WordBits; end++ {
			born, absorbed := slxs.Word(1)<<start, slxs.Word(1)<<end
			through := absorbed - 2*born // equal bits pass a borrow on
			outside := ^(born | through | absorbed)
			for _, common := range []slxs.Word{0, through, b.scrambled(0) & (through | outside)} {
				b.subtract(absorbed|common, born|common)
				// A subtractor that adds the complement sees a carry where there is no borrow.
				// The borrow from below makes that carry start here, and not at bit 0.
				below := born >> 1
				b.subtract(born|common&^below, absorbed|common|below)
			}
		}
	}
}

// zeroDetection makes each bit, and each pair of bits, the whole of the difference. Each stands next to a zero one.
func zeroDetection(b *builder) {
	for high := range slxs.WordBits {
		for low := range high + 1 {
			difference := slxs.Word(1)<<high | slxs.Word(1)<<low
			base := b.scrambled(0)
			b.subtract(base+difference, base)
			b.subtract(base, base)
			b.subtract(base, base+difference)
		}
	}
}

// pcCarries lets the PC fall through with each length of carry, at one alignment, under several upper bits.
// The carry out of the top is left to wrapAround.
func pcCarries(b *builder, bank int) {
	const firstRowBit = 2
	for _, above := range []slxs.Addr{0x5555, 0xaaaa, 0xffff, 0} {
		for bit := firstRowBit; bit < addressBits; bit++ {
			reached := slxs.Addr(1) << bit
			ones := reached - slxs.RowWords
			pc := above&^(reached<<1-1) | ones | slxs.Addr(bank)
			following := pc + instructionWords
			if b.free(pc) && b.free(following) && !overlap(pc, b.PC) && !overlap(following, b.PC) {
				b.jump(pc)
				b.subtract(2, 1)
			}
		}
	}
}
