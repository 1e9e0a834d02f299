package conformance

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"

	"slxs"
	"slxs/board/wire"
)

const (
	addressBits = 16
	topAddress  = slxs.MemoryWords - 1
	// background is what memory holds where a test has written nothing.
	background = 0x0a5c3
)

// pattern returns the same random words for the same seed.
func pattern(seed, count int) []slxs.Word {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	list := make([]slxs.Word, count)
	for i := range list {
		list[i] = slxs.Word(random.Uint32()) & slxs.WordMask
	}
	return list
}

// writeFrame returns a Write with the next number, and leaves that unused.
func (s *session) writeFrame(first int, list []slxs.Word) wire.Frame {
	return s.draft(wire.Write, uint16(first), uint16(first+len(list)-1), wire.Pack(list))
}

func (s *session) writeStep(first int, list []slxs.Word) step {
	copy(s.machine.Mem[first:], list)
	s.history = append(s.history, event{op: wire.Write, first: first, last: first + len(list) - 1, words: list})
	return answered(s.request(wire.Write, uint16(first), uint16(first+len(list)-1), wire.Pack(list)), wire.OK)
}

func (s *session) write(first int, list ...slxs.Word) { s.add(s.writeStep(first, list)) }

func (s *session) fill(first, last int, word slxs.Word) {
	for addr := first; addr <= last; addr++ {
		s.machine.Mem[addr] = word
	}
	s.history = append(s.history, event{op: wire.Fill, first: first, last: last, words: []slxs.Word{word}})
	s.add(answered(s.request(wire.Fill, uint16(first), uint16(last), wire.Pack([]slxs.Word{word})), wire.OK))
}

func (s *session) read(first, last int) {
	want := wire.Pack(s.machine.Mem[first : last+1])
	check := func(got []byte) string { return wordsProblem(first, last, got, want) }
	s.expectData(s.request(wire.Read, uint16(first), uint16(last), nil), len(want), check)
}

func wordsProblem(first, last int, got, want []byte) string {
	if bytes.Equal(got, want) {
		return ""
	}
	gotWords := make([]slxs.Word, last-first+1)
	wantWords := make([]slxs.Word, last-first+1)
	wire.Unpack(gotWords, got)
	wire.Unpack(wantWords, want)
	for i, word := range gotWords {
		if word != wantWords[i] {
			return fmt.Sprintf("the word at %04x is %05x, not %05x", first+i, uint32(word), uint32(wantWords[i]))
		}
	}
	return "the last byte is not padded with zeros"
}

func (s *session) hash(first, last int) {
	want := uint64(wire.HashWords(s.machine.Mem[first : last+1]))
	s.expectData(s.request(wire.Hash, uint16(first), uint16(last), nil), wire.HashBytes, func(data []byte) string {
		got := binary.LittleEndian.Uint64(data)
		if got == want {
			return ""
		}
		return fmt.Sprintf("the digest is %016x, not %016x, so Hash or the memory is wrong", got, want)
	})
}

// reset stops the core, and makes memory and state known.
func (s *session) reset() {
	s.about("at the start")
	s.observe(wire.Stop, 0, stopWait, nil)
	s.set(wire.State{Cycles: 0x111, Clocks: 0x555, Signature: 0x0123456789abcdef})
	s.fill(0, topAddress, background)
	s.flush()
	s.topic = ""
}

// unharmed checks that state and memory are what the accepted commands made them.
func (s *session) unharmed() {
	s.about("afterwards")
	s.query()
	s.hash(0, topAddress)
	s.topic = ""
}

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
