package board

import (
	"context"
	"math/rand/v2"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// An audit is a check of memory that the core carries out.
//
// The board's hash is linear, so some changes to as few as four adjacent words cancel in every range that holds
// them. The audit subtracts each word from a sum that starts at random, and branches on the result. So what a
// change does to the signature depends on the draw, and no pattern cancels every time.

// The addresses of the audit's instructions and variables.
const (
	auditTake = iota * slxs.RowWords
	auditStir
	auditNext
	auditHalt
	auditSum
)

const (
	auditMask = auditSum + 1 + iota
	auditStep
	auditMinusOne
	auditZero
	auditWords
)

// auditWait is the least wait of a poll, in wire.WaitClocks: two hashes of the whole memory.
const auditWait = 2 * slxs.MemoryWords / wire.WaitClocks

// auditArea is what the audit overwrites, and so does not check.
func auditArea() Range { return Range{0, auditWords} }

// auditProgram returns a program that takes in every word after itself, and halts.
func auditProgram(random func() slxs.Word) slxs.Image {
	// The pointer is the first word. Its top bit keeps it negative, and so the loop going, until it wraps.
	const pointer = slxs.TopBit | auditWords
	return slxs.Image{
		auditTake: pointer, auditSum, auditMask, auditNext,
		auditStir: auditStep, auditSum, auditZero, auditNext,
		auditNext: auditMinusOne, auditTake, auditZero, auditTake,
		auditHalt: auditZero, auditZero, auditZero, auditHalt,
		auditSum:      random(),
		auditMask:     random(),
		auditStep:     random(),
		auditMinusOne: slxs.WordMask,
		auditZero:     0,
	}
}

// audit returns ErrVerify unless the core finds the stopped board equal to memory. It spoils the auditArea.
func (b *Board) audit(ctx context.Context, memory *slxs.Memory) error {
	reference := expected.New(memory[:], expected.AnyClocks)
	copy(reference.Mem[:], auditProgram(b.randomWord))
	load := concat(b.writes(&reference.Mem, []Range{auditArea()}), just(setRequest(wire.State{})))
	if err := b.link.exchange(ctx, load); err != nil {
		return err
	}
	if err := reference.Advance(ctx, wire.MaxCount); err != nil {
		return err
	}
	b.wait = max(b.wait, auditWait)
	got, err := b.Run(ctx, reference.Cycles, nil)
	if err != nil {
		return err
	}
	if got.Cycles != reference.Cycles || got.Signature != reference.Signature {
		return ErrVerify
	}
	return nil
}

func (b *Board) randomWord() slxs.Word {
	if b.link.Steady {
		const anyWord = 0x19e37
		return anyWord
	}
	return rand.N[slxs.Word](slxs.WordMask + 1)
}
