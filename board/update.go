package board

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/expected"
)

// An update sends a large image to a board that holds most of it already. The host keeps no record, so it asks:
//
//  1. It hashes a few samples, short ranges of the image. If none agrees, the board holds another program.
//  2. It narrows down the stale ranges, those whose hash on the board is not the image's, by cutting each into
//     parts and hashing these. It stops when asking would cost more bytes than it is likely to save.
//  3. It patches the board: it writes the stale ranges.
//  4. It audits the memory, with a short program that the core runs, since wrong words can cancel in a hash.
//  5. It writes the words that the audit overwrote, and hashes the whole memory.
//
// If the image is small, little can be saved or a check fails, it flashes: it writes every word.

// Update leaves the board as Flash does, but of a large image it sends only the parts that the board lacks.
// It returns how many words of memory it wrote. The others held the right value already.
//
// Before it relies on a word that it did not write, it has the core run a short program that checks them all.
// So a test of the memory or of the core needs Flash.
func (b *Board) Update(ctx context.Context, image slxs.Image) (written int, err error) {
	if err := b.checkRanges(Range{0, len(image)}); err != nil {
		return 0, err
	}
	memory := image.Memory()
	stale, worthwhile, err := b.findStale(ctx, memory)
	if err != nil {
		return 0, err
	}
	if worthwhile {
		err := b.patch(ctx, memory, stale)
		if err == nil {
			return wordsIn(append(stale, auditArea())), nil
		}
		if !errors.Is(err, ErrVerify) {
			return 0, err
		}
	}
	if err := b.Flash(ctx, image); err != nil {
		return 0, err
	}
	return slxs.MemoryWords, nil
}

// patch writes the stale ranges, and verifies the whole memory by audit and by hash.
func (b *Board) patch(ctx context.Context, memory *slxs.Memory, stale []Range) error {
	if err := b.link.exchange(ctx, b.rewrites(memory, stale)); err != nil {
		return err
	}
	if err := b.audit(ctx, memory); err != nil {
		return err
	}
	return b.storeAndVerify(ctx, memory, concat(just(setRequest(wire.State{})), b.writes(memory, []Range{auditArea()})))
}

// rewrites yields the requests that store every word of the ranges. Runs of zeros are left to a Fill.
func (b *Board) rewrites(memory *slxs.Memory, ranges []Range) iter.Seq[request] {
	var fills []request
	var sent []Range
	for _, r := range ranges {
		parts := nonZero(memory, r)
		if len(parts) != 1 || parts[0] != r {
			fills = append(fills, zeroRequest(r))
		}
		sent = append(sent, parts...)
	}
	return concat(just(fills...), b.writes(memory, sent))
}

// wordsIn counts the addresses that lie in any of the ranges.
func wordsIn(ranges []Range) (count int) {
	var counted [slxs.MemoryWords]bool
	for _, r := range ranges {
		for addr := r.Start; addr < r.End; addr++ {
			if !counted[addr] {
				counted[addr] = true
				count++
			}
		}
	}
	return count
}

// Costs are bytes on the line, in both directions.
const (
	requestCost = 2 * wire.Overhead
	hashCost    = requestCost + wire.HashBytes
	auditCost   = 700 // with the polls of a slow board

	// An image that costs less to write whole is not worth a search.
	leastCostToSearch = 10_000
	// A search may spend this fraction of the whole image's cost before it has found anything to skip.
	ventureDivisor = 32

	samples     = 4
	sampleWords = 32
	splitParts  = 4
	splitCost   = splitParts * hashCost
)

// findStale returns ranges outside which the board's hashes agree with memory, and whether writing only those
// is cheaper than writing everything. It stops the core if it has to ask.
func (b *Board) findStale(ctx context.Context, memory *slxs.Memory) (stale []Range, worthwhile bool, err error) {
	stale = []Range{Everything()}
	wholeCost := writeCost(memory, stale...)
	if wholeCost < leastCostToSearch {
		return nil, false, nil
	}
	if _, err := b.Stop(ctx); err != nil {
		return nil, false, err
	}
	missed, err := b.mismatches(ctx, memory, sampleRanges(memory))
	if err != nil || len(missed) == samples {
		return nil, false, err
	}
	for spent := 0; ; {
		saved := wholeCost - writeCost(memory, stale...) - auditCost
		allowance := wholeCost/ventureDivisor + max(saved, 0)/2
		cheap, parts := splitCostly(memory, stale)
		spent += len(parts) * hashCost
		if len(parts) == 0 || spent > allowance {
			return stale, saved > 0, nil
		}
		parts, err = b.mismatches(ctx, memory, parts)
		if err != nil {
			return nil, false, err
		}
		stale = append(cheap, parts...)
	}
}

// sampleRanges spreads a few short ranges over the words that are not zero. A board that holds none of them
// holds another program.
func sampleRanges(memory *slxs.Memory) (ranges []Range) {
	var used []int
	for addr, word := range memory {
		if word != 0 {
			used = append(used, addr)
		}
	}
	share := len(used) / samples
	for i := range samples {
		start := used[i*share+share/2]
		ranges = append(ranges, Range{start, min(start+sampleWords, slxs.MemoryWords)})
	}
	return ranges
}

// splitCostly cuts up the ranges for which hashing the parts may pay, and returns the others as they are.
func splitCostly(memory *slxs.Memory, ranges []Range) (cheap, parts []Range) {
	for _, r := range ranges {
		if writeCost(memory, r) < 2*splitCost {
			cheap = append(cheap, r)
		} else {
			parts = append(parts, r.blocks(r.words()/splitParts)...)
		}
	}
	return cheap, parts
}

// writeCost estimates what storing the ranges costs on a good line.
func writeCost(memory *slxs.Memory, ranges ...Range) (cost int) {
	for _, r := range ranges {
		cost += requestCost // for the Fill
		for _, part := range nonZero(memory, r) {
			frames := (part.words() + mostWords - 1) / mostWords
			cost += frames*requestCost + wire.PackedBytes(part.words())
		}
	}
	return cost
}

// The board's hash is linear, so some changes to as few as four adjacent words cancel in every range that holds
// them. The audit subtracts each word from a sum that starts at random, and branches on the result. So what a
// change does to the signature depends on the draw, and no pattern cancels every time. It takes about 165,000
// cycles, which is 27 ms at 30 MHz.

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
