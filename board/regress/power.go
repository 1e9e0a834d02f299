package regress

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/fixtures"
)

const (
	// powerUps is the number of tests of each of the two kinds.
	powerUps          = 64
	powerInstructions = 12
	powerData         = 128 // the address after the longest code
)

// PowerTests returns the tests that each need a board which has just powered up, from the test's PowerSeed.
// They are no part of Suite, since only a simulated board can give them that.
func PowerTests(seed uint64) []Test {
	var resets, programs []Test
	for index := 1; index <= powerUps; index++ {
		resets = append(resets, Test{
			Name:      fmt.Sprint("power/reset-", index),
			Program:   func() (*slxs.Program, error) { return powerProgram(seed, powerUps+index), nil },
			fromReset: true,
		})
		programs = append(programs, Test{
			Name:     fmt.Sprint("power/program-", index),
			Program:  func() (*slxs.Program, error) { return powerProgram(seed, index), nil },
			hashOnly: true,
		})
	}
	return slices.Concat(programs, resets, []Test{sessionTest(seed)})
}

// PowerSeed returns the seed, from 1, from which the test's board powers up in a regression of that seed.
// It follows from the name, so the other tests and the shard play no part.
func (t Test) PowerSeed(seed uint64) int32 {
	sum := sha256.Sum256(fmt.Append(nil, seed, " ", t.Name))
	return int32(1 + binary.LittleEndian.Uint32(sum[:])%math.MaxInt32)
}

// powerProgram returns a short program in which every instruction, from the very first, shows a wrong input or
// branch: its operands are three random words, and its target is not the next instruction.
func powerProgram(seed uint64, index int) *slxs.Program {
	random := rand.New(rand.NewPCG(^seed, uint64(index)))
	b := newBuilder()
	b.cursor = powerData
	operand := func() slxs.Word {
		return b.dataInBank(random.IntN(slxs.RowWords), slxs.Word(random.Uint32()))
	}
	for range powerInstructions {
		shift := slxs.Word(random.IntN(2)) * slxs.TopBit
		b.place(operand(), operand(), operand(), b.at(8)|shift)
	}
	return b.finish()
}

// sessionTest runs programs one after another on one board, for the faults that a run leaves to the next.
func sessionTest(seed uint64) Test {
	const randomPrograms = 3
	parts := directed()
	aes, _ := fixtures.Find("aes") // it takes many frames to load
	parts = append(parts, Test{Name: "fixtures/aes", Program: aes.Assemble})
	for index := 1; index <= randomPrograms; index++ {
		parts = append(parts, Random(seed, index, randomCycles))
	}
	return Test{Name: "power/session", parts: parts}
}

// judgeSession gives no Replay, since the failing program may need those before it.
func (t Test) judgeSession(ctx context.Context, b *board.Board, explain bool) (total Outcome, err error) {
	for i, part := range t.parts {
		part.AnyClocks, part.keepWhole = t.AnyClocks, true
		outcome, err := part.judge(ctx, oneBoard(b), explain)
		if err != nil {
			return total, err
		}
		total.Cycles += outcome.Cycles
		total.Clocks += outcome.Clocks
		if outcome.Fault != nil {
			where := fmt.Sprintf("in %s, program %d since power-up: ", part.Name, i+1)
			fault := &Fault{Summary: where + outcome.Fault.Summary}
			return Outcome{Cycles: total.Cycles, Failure: where + outcome.Failure, Fault: fault}, nil
		}
	}
	return total, nil
}
