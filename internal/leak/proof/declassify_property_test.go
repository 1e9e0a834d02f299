package proof_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"slxs"
	"slxs/internal/leak/marks"
	"slxs/internal/leak/proof"
	"slxs/refsim"
)

// markedSource has labels on both sides of its marks. All its jumps go forwards, so it halts.
func markedSource(random *rand.Rand) string {
	const rows = 5
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	word := func() string { return pick("k", "x", "x", "t(0)", "t(1)") }
	source := fmt.Sprintf("k: %d  x: 1  t: [0, 2]\n_main: _MOV, x, k;\n", random.IntN(4))
	for row := range rows {
		target := fmt.Sprint(pick("before", "after"), min(row+random.IntN(2), rows-1))
		source += pick(
			fmt.Sprintf("%s, %s, _zero, %s;", pick("0", "1", word()), word(), target),
			fmt.Sprintf("0, %s, %s%s;", word(), word(), pick("", ", _SH")),
			fmt.Sprintf("_MOV, p%d(1), t; _XOR, p%[1]d(1), k; p%[1]d: 1, t(0), 0;", row),
		)
		mark := pick("", "_DECLASSIFY, t;", "_DECLASSIFY, "+word()+";")
		source += fmt.Sprintf(" before%d: %s after%[1]d:\n", row, mark)
	}
	return source
}

// partUnexcused reports whether two runs part before they have both passed a mark with different values.
func partUnexcused(program *slxs.Program, one, other *refsim.Machine) bool {
	follower := marks.NewFollower(&program.Symbols) // told of no write, so it can serve both runs
	for {
		e, running := one.Step()
		f, otherRunning := other.Step()
		if running != otherRunning || one.PC != other.PC {
			return true
		}
		if !running {
			return false
		}
		passedByOther := follower.Passed(&f, f.Jumps())
		for _, m := range follower.Passed(&e, e.Jumps()) {
			same := slices.Equal(one.Mem[m.Addr:][:m.Words], other.Mem[m.Addr:][:m.Words])
			if !same && slices.Contains(passedByOther, m) {
				return false
			}
		}
	}
}

func TestMarksHideNoOtherLeak(t *testing.T) {
	const programs = 300
	random := rand.New(rand.NewPCG(1, 7))
	leaking, provenByMarks := 0, 0
	for range programs {
		source := markedSource(random)
		program := assemble(t, source)
		k, _ := program.Find("k")
		proven := check(t, program, "k:2").Verdict == proof.Proven
		anyPair := func(marked *slxs.Program) bool {
			return slices.ContainsFunc([]slxs.Word{0, 1, 2, 3}, func(secret slxs.Word) bool {
				other := refsim.New(program.Image)
				other.Mem[k.Addr] = secret
				return partUnexcused(marked, refsim.New(program.Image), other)
			})
		}
		switch leaks := anyPair(program); {
		case leaks && proven:
			t.Fatalf("proven, but two secrets part:\n%s", source)
		case leaks:
			leaking++
		case proven && anyPair(&slxs.Program{}):
			provenByMarks++
		}
	}
	if leaking < programs/20 || provenByMarks < programs/50 {
		t.Errorf("only %d programs leak, and %d are proven thanks to their marks", leaking, provenByMarks)
	}
}
