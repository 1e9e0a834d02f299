package conformance

import "slxs"

// words checks every bit of a word, and every way in which words end within a byte.
func words(s *session) {
	const first = 0x200
	for bit := range slxs.WordBits {
		s.about("with bit %d of a word", bit)
		one := slxs.Word(1) << bit
		s.write(first, one, one^slxs.WordMask)
		s.fill(first+2, first+3, one)
		s.fill(first+4, first+5, one^slxs.WordMask)
		s.read(first, first+6)
		s.hash(first, first)
		s.hash(first, first+6)
	}
	for count := 1; count <= slxs.WordBits; count++ {
		s.about("with %d words", count)
		s.fill(first, first+count, slxs.WordMask) // ones, which must not reach the padding
		s.read(first, first+count-1)
		s.write(first, pattern(count, count)...)
		s.read(first, first+count)
	}
}

// rangeEdges has each command start at, end at and cross every carry of the address.
func rangeEdges(s *session) {
	ranges := [][2]int{{0, 0}, {0, 1}, {topAddress, topAddress}, {topAddress - 1, topAddress}}
	for bit := range addressBits {
		edge := 1 << bit
		ranges = append(ranges, [2]int{edge, edge}, [2]int{edge - 1, edge}, [2]int{edge - 1, edge + 1})
		ranges = append(ranges, [2]int{topAddress - edge, topAddress - edge + 1})
	}
	for i, r := range ranges {
		first, last := r[0], r[1]
		before, after := max(first-1, 0), min(last+1, topAddress)
		list := pattern(i, last-first+2)
		s.about("after Fill %04x..%04x", first, last)
		s.fill(first, last, list[0])
		s.read(before, after)
		s.about("after Write %04x..%04x", first, last)
		s.write(first, list[1:]...)
		s.read(first, last)
		s.hash(first, last)
		s.hash(before, after)
	}
}

// longRanges checks that every bit of last counts in ending a range.
func longRanges(s *session) {
	for bit := addressBits - 1; bit >= 0; bit-- {
		size := 1 << bit
		list := pattern(bit, 2)
		s.about("after Fills of %d words", size+1)
		s.fill(0, size, list[0])
		s.fill(topAddress-size, topAddress, list[1])
		s.hash(0, size)
		s.hash(topAddress-size, topAddress)
	}
	s.topic = ""
	s.write(0x8000, pattern(0, 300)...)
	s.read(topAddress/2, topAddress) // it passes every address that is one bit off its last
}
