package regress

import (
	"slxs"
	"slxs/refsim"
)

// A sample is one executed instruction.
type sample struct {
	refsim.Effect
	words [instructionWords]slxs.Word // those at its PC, before it ran
	// past holds the instructions just before it, the latest first.
	past []sample
}

// A coverGroup sorts instructions into bins.
type coverGroup struct {
	name string
	bins []string
	// sort marks each bin that the instruction falls in.
	sort func(s *sample, hit *binSet)
}

var coverGroups = [...]coverGroup{
	{name: "banks", bins: bankBins, sort: sortBanks},
	{name: "aliasing", bins: aliasingBins, sort: sortAliasing},
	{name: "differences", bins: differenceBins, sort: sortDifference},
	{name: "bit 16", bins: topBitBins, sort: sortTopBits},
	{name: "rewriting", bins: rewritingBins, sort: sortRewriting},
	{name: "wrap-around", bins: wrapBins, sort: sortWrap},
	{name: "halts", bins: haltBins, sort: sortHalt},
	{name: "self-jumps", bins: selfJumpBins(), sort: sortSelfJump},
	{name: "rereads", bins: cross(readNames, distances("written"), distances("read again")), sort: sortReread},
	{name: "near writes", bins: nearBins(readNames[firstOperand:]), sort: sortNearWrite(firstOperand, readCount)},
	{name: "near code", bins: nearBins(readNames[:firstOperand]), sort: sortNearWrite(0, firstOperand)},
	{name: "near reads", bins: nearBins(nearReadNames), sort: sortNearRead},
	{name: hostWrites, bins: pauseBins, sort: byScript},
	{name: hostNear, bins: nearBins(readNames[firstOperand:]), sort: byScript},
	{name: hostNearCode, bins: nearBins(readNames[:firstOperand]), sort: byScript},
	{name: hostOrders, bins: orderBins(), sort: byScript},
}

var bankBins = cross(numbered("PC in bank"), numbered("a in"), numbered("b in"), numbered("c in"))

func sortBanks(s *sample, hit *binSet) {
	bin := crossed(bankOf(s.PC), bankOf(s.A), slxs.RowWords)
	bin = crossed(bin, bankOf(s.B), slxs.RowWords)
	bin = crossed(bin, bankOf(s.C), slxs.RowWords)
	hit.mark(bin)
}

const (
	allDiffer = iota
	aIsB
	aIsC
	bIsC
	allSame
)

var aliasingBins = []string{
	allDiffer: "a, b and c differ",
	aIsB:      "a = b",
	aIsC:      "a = c",
	bIsC:      "b = c",
	allSame:   "a = b = c",
}

// aliasings say, for each, which of three words a, b and c name.
var aliasings = [][operandCount]int{
	allDiffer: {0, 1, 2},
	aIsB:      {0, 0, 1},
	aIsC:      {0, 1, 0},
	bIsC:      {0, 1, 1},
	allSame:   {0, 0, 0},
}

func sortAliasing(s *sample, hit *binSet) { hit.mark(aliasingOf(&s.Effect)) }

func aliasingOf(e *refsim.Effect) int {
	switch {
	case e.A == e.B && e.B == e.C:
		return allSame
	case e.A == e.B:
		return aIsB
	case e.A == e.C:
		return aIsC
	case e.B == e.C:
		return bIsC
	}
	return allDiffer
}

const (
	zeroDifference = iota
	negativeDifference
	positiveDifference
	overflowToNegative
	overflowToPositive
)

var differenceClasses = []string{
	zeroDifference:     "zero",
	negativeDifference: "negative",
	positiveDifference: "positive",
	overflowToNegative: "overflow to negative",
	overflowToPositive: "overflow to positive",
}

var differenceBins = cross(differenceClasses, []string{"no shift", "shift"}, []string{"no target", "a target"})

func sortDifference(s *sample, hit *binSet) {
	bin := crossedWithFlag(differenceClass(s), s.shifts())
	bin = crossedWithFlag(bin, slxs.Addr(s.D) != s.following())
	hit.mark(bin)
}

func differenceClass(s *sample) int {
	const smallest, largest = -0x10000, 0xffff // what a word can hold
	difference := s.MemB.Signed() - s.MemA.Signed()
	switch {
	case difference > largest:
		return overflowToNegative
	case difference < smallest:
		return overflowToPositive
	case difference > 0:
		return positiveDifference
	case difference < 0:
		return negativeDifference
	}
	return zeroDifference
}

var topBitBins = []string{"a", "b", "c", "d", "mem[a]", "mem[b]", "mem[c]", "the value"}

func sortTopBits(s *sample, hit *binSet) {
	fields := [...]slxs.Word{s.words[0], s.words[1], s.words[2], s.words[3], s.MemA, s.MemB, s.MemC, s.Value}
	for bin, field := range fields {
		hit.markIf(bin, field&slxs.TopBit != 0)
	}
}

var rewritingBins = cross([]string{"this instruction", "the next"}, numbered("word"))

func sortRewriting(s *sample, hit *binSet) {
	if s.Value == s.MemB {
		return
	}
	for which, start := range [...]slxs.Addr{s.PC, s.Next} {
		word := distance(start, s.B)
		if 0 <= word && word < instructionWords {
			hit.mark(crossed(which, word, instructionWords))
		}
	}
}

var wrapBins = []string{"falls through from 0xfffc", "from 0xfffd", "from 0xfffe", "from 0xffff"}

func sortWrap(s *sample, hit *binSet) {
	if s.PC >= lastRow && s.Next == s.following() {
		hit.mark(int(s.PC - lastRow))
	}
}

const (
	haltOnZero = iota
	haltOnNegative
	haltWithShift
	haltUnaligned
	selfJumpThatWrites
	selfJumpNotTaken
	idleJumpAway
)

var haltBins = []string{
	haltOnZero:         "on a zero difference",
	haltOnNegative:     "on a negative one",
	haltWithShift:      "with a shift",
	haltUnaligned:      "unaligned",
	selfJumpThatWrites: "near: jumps to itself but writes",
	selfJumpNotTaken:   "near: a jump to itself is not taken",
	idleJumpAway:       "near: writes nothing but jumps away",
}

func sortHalt(s *sample, hit *binSet) {
	switch {
	case s.Halts():
		hit.markIf(haltOnZero, s.MemA == s.MemB)
		hit.markIf(haltOnNegative, s.MemA != s.MemB)
		hit.markIf(haltWithShift, s.shifts())
		hit.markIf(haltUnaligned, bankOf(s.PC) != 0)
	case s.Value != s.MemB:
		hit.markIf(selfJumpThatWrites, s.Next == s.PC)
	default:
		hit.markIf(selfJumpNotTaken, slxs.Addr(s.D) == s.PC)
		hit.markIf(idleJumpAway, s.Next != s.following())
	}
}

func (s *sample) shifts() bool { return s.D&slxs.TopBit != 0 }

// following returns where the run goes on if the instruction does not jump.
func (s *sample) following() slxs.Addr { return s.PC + instructionWords }
