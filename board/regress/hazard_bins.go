package regress

import (
	"fmt"
	"math/bits"

	"slxs"
)

// The bins of the hazards. Each counts only if a core that mixed up the two words would get another value.

// An instruction makes seven reads, in the order of function reads.
const (
	firstOperand = instructionWords
	readCount    = firstOperand + int(operandCount)
)

var (
	readNames     = append(numbered("word"), "a", "b", "c")
	nearReadNames = []string{"the PC", "a", "b", "c"}
)

// values returns what each of the instruction's reads gave.
func (s *sample) values() [readCount]slxs.Word {
	return [...]slxs.Word{s.words[0], s.words[1], s.words[2], s.words[3], s.MemA, s.MemB, s.MemC}
}

// recent returns those of the past instructions, from the latest but skip, that lie within the longest distance.
func (s *sample) recent(skip int) []sample {
	return s.past[skip:min(skip+longestDistance, len(s.past))]
}

func distances(step string) (names []string) {
	for distance := 1; distance <= longestDistance; distance++ {
		names = append(names, fmt.Sprint(step, " ", distance, " later"))
	}
	return names
}

// sortReread finds a word that was read, changed, and is now read again in the same way.
func sortReread(s *sample, hit *binSet) {
	for after, writer := range s.recent(0) {
		for read, addr := range reads(&s.Effect) {
			if addr != writer.B || writer.Value == writer.MemB {
				continue
			}
			for before, reader := range s.recent(after + 1) {
				bin := crossed(crossed(read, before, longestDistance), after, longestDistance)
				hit.markIf(bin, reads(&reader.Effect)[read] == addr)
			}
		}
	}
}

func nearBins(reads []string) []string {
	var bitNames []string
	for bit := range addressBits {
		bitNames = append(bitNames, fmt.Sprint("bit ", bit))
	}
	return cross(reads, bitNames, distances("read"))
}

// markNear marks a bin of nearBins, if the two addresses differ in exactly one bit.
func (s *binSet) markNear(read int, one, other slxs.Addr, distance int) {
	if apart := uint16(one ^ other); bits.OnesCount16(apart) == 1 {
		s.mark(crossed(crossed(read, bits.TrailingZeros16(apart), addressBits), distance, longestDistance))
	}
}

// sortNearWrite finds one of the reads from first up to end, after a write to a neighbour of its word.
func sortNearWrite(first, end int) func(*sample, *binSet) {
	return func(s *sample, hit *binSet) {
		addrs, values := reads(&s.Effect), s.values()
		for distance, writer := range s.recent(0) {
			for read := first; read < end; read++ {
				if values[read] != writer.Value {
					hit.markNear(read-first, addrs[read], writer.B, distance)
				}
			}
		}
	}
}

// sortNearRead finds a fetch or an operand after the same read of a neighbour.
func sortNearRead(s *sample, hit *binSet) {
	addrs, values := reads(&s.Effect), s.values()
	for distance, earlier := range s.recent(0) {
		earlierAddrs, earlierValues := reads(&earlier.Effect), earlier.values()
		for name, read := range [...]int{0, firstOperand, firstOperand + 1, firstOperand + 2} {
			if values[read] != earlierValues[read] {
				hit.markNear(name, addrs[read], earlierAddrs[read], distance)
			}
		}
	}
}
