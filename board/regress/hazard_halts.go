package regress

import (
	"fmt"
	"slices"

	"slxs"
	"slxs/refsim"
)

// A selfJump is a kind of instruction whose target is its own address: a halt, or one that is easily taken for it.
type selfJump struct {
	aliasing int
	shifts   bool
	outcome  selfJumpOutcome
}

type selfJumpOutcome int

const (
	haltsOnZero selfJumpOutcome = iota
	haltsOnNegative
	jumpsAndWrites
	fallsThrough
)

var selfJumpOutcomes = []string{
	haltsOnZero:     "halts on zero",
	haltsOnNegative: "halts on a negative",
	jumpsAndWrites:  "writes",
	fallsThrough:    "is not taken",
}

// selfJumps are all the kinds that there can be.
var selfJumps = func() (kinds []selfJump) {
	for aliasing := range aliasingBins {
		for _, shifts := range []bool{false, true} {
			for outcome := range selfJumpOutcome(len(selfJumpOutcomes)) {
				if kind := (selfJump{aliasing, shifts, outcome}); kind.isPossible() {
					kinds = append(kinds, kind)
				}
			}
		}
	}
	return kinds
}()

func (j selfJump) isPossible() bool {
	alwaysZero := j.aliasing == aIsB || j.aliasing == allSame
	switch j.outcome {
	case haltsOnNegative:
		// With b as c, only a difference of zero leaves b as it is, unless it is shifted.
		return !alwaysZero && (j.aliasing != bIsC || j.shifts)
	case jumpsAndWrites:
		return j.aliasing != allSame || j.shifts
	case fallsThrough:
		return !alwaysZero
	}
	return true
}

func selfJumpBins() (names []string) {
	for _, kind := range selfJumps {
		shift := "no shift"
		if kind.shifts {
			shift = "shift"
		}
		names = append(names, aliasingBins[kind.aliasing]+", "+shift+", "+selfJumpOutcomes[kind.outcome])
	}
	return names
}

func sortSelfJump(s *sample, hit *binSet) {
	if slxs.Addr(s.D) == s.PC {
		bin := slices.Index(selfJumps, selfJumpOf(&s.Effect))
		hit.markIf(bin, bin >= 0)
	}
}

func selfJumpOf(e *refsim.Effect) selfJump {
	kind := selfJump{aliasing: aliasingOf(e), shifts: e.D&slxs.TopBit != 0, outcome: jumpsAndWrites}
	switch {
	case e.Halts() && e.MemA == e.MemB:
		kind.outcome = haltsOnZero
	case e.Halts():
		kind.outcome = haltsOnNegative
	case e.Next != e.PC:
		kind.outcome = fallsThrough
	}
	return kind
}

// haltTests has a program for each kind that ends a run, and one for all those that do not.
func haltTests() (tests []Test) {
	var passing []selfJump
	for i, kind := range selfJumps {
		alwaysTaken := kind.aliasing == aIsB || kind.aliasing == allSame
		if kind.outcome == fallsThrough || kind.outcome == jumpsAndWrites && !alwaysTaken {
			passing = append(passing, kind)
			continue
		}
		tests = append(tests, builtTest(fmt.Sprint("hazard/halt-", len(tests)+1), func(b *builder) {
			b.jump(b.PC + instructionWords + slxs.Addr(i%slxs.RowWords))
			b.placeSelfJump(kind, true)
		}))
	}
	for word := range instructionWords {
		tests = append(tests, builtTest(fmt.Sprint("hazard/halt-on-word-", word), func(b *builder) {
			b.place(b.at(word), b.at(word), b.at(word), b.at(0))
		}))
	}
	return append(tests, builtTest("hazard/near-halts", func(b *builder) {
		for _, kind := range passing {
			b.placeSelfJump(kind, false)
		}
	}), builtTest("hazard/almost-halts", (*builder).placeAlmostHalts))
}

// placeAlmostHalts places instructions that would be halts, but for the branch, or one bit of the value or target.
func (b *builder) placeAlmostHalts() {
	zero := b.data(0)
	b.place(b.data(0), b.data(5), b.data(0), b.at(0))
	b.place(zero, b.data(5), zero, b.at(0))
	b.place(b.data(0), b.data(5), b.data(5^10), b.at(0)|slxs.TopBit)

	// Each of these changes one bit of b, which makes the difference positive, so that it falls through next time.
	for bit := range slxs.WordBits - 1 {
		b.place(b.data(0), b.data(0), b.data(1<<bit), b.at(0))
		b.step()
	}
	b.place(b.data(slxs.TopBit|1), b.data(slxs.TopBit), b.data(slxs.WordMask), b.at(0))
	b.step()

	const first, stride = 0x2800, 0x50 // so that no place or target meets another
	for bit := range addressBits {
		pc := slxs.Addr(first + stride*bit)
		b.jump(pc)
		b.jump(pc ^ 1<<bit)
		b.jump(b.PC + instructionWords) // it may share words with the last, and goes on whether it branches or not
	}
}

// selfJumpValues hold an example of each kind. Zero comes last, as it hides the most.
var selfJumpValues = []slxs.Word{5, 3, 1, 2, 10, 0xffff, 0xaaaa, 0x10005, 0x1fffa, 0x1fffe, 0x1ffff, 0x10000, 0}

// placeSelfJump searches for values that make an instruction of that kind, and runs it until it halts or goes on.
func (b *builder) placeSelfJump(kind selfJump, halts bool) {
	const mostTurns = 2 * slxs.WordBits
	var shift slxs.Word
	if kind.shifts {
		shift = slxs.TopBit
	}
	words := [operandCount]slxs.Addr{dataArea - 1, dataArea - 2, dataArea - 3}
	for b.fixed[words[operandA]] {
		for i := range words {
			words[i] -= slxs.Addr(operandCount)
		}
	}
	run := func(values operands) bool {
		pc := b.PC
		for i, which := range aliasings[kind.aliasing] {
			b.load(words[which], values[which])
			b.load(pc+slxs.Addr(i), slxs.Word(words[which]))
		}
		b.load(pc+3, slxs.Word(pc)|shift)
		if first := b.Peek(); selfJumpOf(&first) != kind {
			return false
		}
		for turn := 0; turn < mostTurns && b.PC == pc; turn++ {
			b.step()
		}
		return halts && b.Halted() || !halts && b.PC != pc
	}
	for _, x := range selfJumpValues {
		for _, y := range selfJumpValues {
			for _, z := range selfJumpValues {
				if b.attempt(func() bool { return run(operands{x, y, z}) }) {
					return
				}
			}
		}
	}
}
