package board

import (
	"context"
	"errors"
	"iter"

	"slxs"
	"slxs/board/wire"
)

// A Range is the addresses from Start up to, but not including, End.
type Range struct{ Start, End int }

// Everything returns the range of the whole memory.
func Everything() Range { return Range{0, slxs.MemoryWords} }

// AppendRange adds next to ranges, which are in order. If fewer than gap words lie between the last range and next,
// it stretches that one instead, since a request can cost more than a few words.
func AppendRange(ranges []Range, next Range, gap int) []Range {
	last := len(ranges) - 1
	if last < 0 || next.Start-ranges[last].End >= gap {
		return append(ranges, next)
	}
	ranges[last].End = max(ranges[last].End, next.End)
	return ranges
}

func (r Range) words() int { return r.End - r.Start }

// blocks cuts the range into parts of size words, which must divide it.
func (r Range) blocks(size int) (parts []Range) {
	for start := r.Start; start < r.End; start += size {
		parts = append(parts, Range{start, start + size})
	}
	return parts
}

// Flash stops the core, writes every word of memory to make it equal to image, has the
// board verify that, and sets the PC and counters to 0. A failed check is ErrVerify.
func (b *Board) Flash(ctx context.Context, image slxs.Image) error {
	if err := b.checkRanges(Range{0, len(image)}); err != nil {
		return err
	}
	memory := image.Memory()
	stop := stateRequest(wire.Stop, stopWait, nil, new(wire.State))
	reset := just(stop, setRequest(wire.State{}), zeroRequest(Everything()))
	writes := b.writes(memory, nonZero(memory, Range{End: min(len(image), slxs.MemoryWords)}))
	return b.storeAndVerify(ctx, memory, concat(reset, writes))
}

// storeAndVerify carries out stores, and returns ErrVerify unless the board's hash is then that of memory.
func (b *Board) storeAndVerify(ctx context.Context, memory *slxs.Memory, stores iter.Seq[request]) error {
	verified := true
	verify := hashRequest(Everything(), memory, func() { verified = false })
	if err := b.link.exchange(ctx, concat(stores, just(verify))); err != nil {
		return err
	}
	if !verified {
		return b.link.errorf("%w", ErrVerify)
	}
	return nil
}

func zeroRequest(r Range) request { return rangeRequest(wire.Fill, r, wire.Pack([]slxs.Word{0})) }

// nonZero returns the parts of r that are worth writing after a fill with zeros.
func nonZero(memory *slxs.Memory, r Range) (ranges []Range) {
	const gapWorthAFrame = 16
	for addr := r.Start; addr < r.End; addr++ {
		if memory[addr] != 0 {
			ranges = AppendRange(ranges, Range{addr, addr + 1}, gapWorthAFrame)
		}
	}
	return ranges
}

// Write copies the ranges from memory to the stopped board.
func (b *Board) Write(ctx context.Context, memory *slxs.Memory, ranges ...Range) error {
	if err := b.checkRanges(ranges...); err != nil {
		return err
	}
	return b.link.exchange(ctx, b.writes(memory, ranges))
}

// Fill writes one word to every address of the ranges, on the stopped board.
func (b *Board) Fill(ctx context.Context, word slxs.Word, ranges ...Range) error {
	if err := b.checkRanges(ranges...); err != nil {
		return err
	}
	var fills []request
	for _, r := range ranges {
		if r.words() > 0 {
			fills = append(fills, rangeRequest(wire.Fill, r, wire.Pack([]slxs.Word{word})))
		}
	}
	return b.link.do(ctx, fills...)
}

// Read copies the ranges from the stopped board into memory.
func (b *Board) Read(ctx context.Context, memory *slxs.Memory, ranges ...Range) error {
	if err := b.checkRanges(ranges...); err != nil {
		return err
	}
	return b.link.exchange(ctx, b.reads(memory, ranges))
}

// Equals reports, by hash, whether the stopped board's whole memory equals memory.
func (b *Board) Equals(ctx context.Context, memory *slxs.Memory) (equal bool, err error) {
	equal = true
	err = b.link.do(ctx, hashRequest(Everything(), memory, func() { equal = false }))
	return equal && err == nil, err
}

// Differing narrows down, by hash, to the blocks in which the stopped board differs from memory.
func (b *Board) Differing(ctx context.Context, memory *slxs.Memory) ([]Range, error) {
	ranges := []Range{Everything()}
	const coarseBlock, fineBlock = 4096, 256 // in words
	for _, size := range []int{coarseBlock, fineBlock} {
		var blocks []Range
		for _, r := range ranges {
			blocks = append(blocks, r.blocks(size)...)
		}
		found, err := b.mismatches(ctx, memory, blocks)
		if err != nil {
			return nil, err
		}
		ranges = found
	}
	return ranges, nil
}

// mismatches returns those of the ranges whose hash on the stopped board is not that of memory.
func (b *Board) mismatches(ctx context.Context, memory *slxs.Memory, ranges []Range) ([]Range, error) {
	var hashes []request
	var found []Range
	for _, r := range ranges {
		hashes = append(hashes, hashRequest(r, memory, func() { found = append(found, r) }))
	}
	err := b.link.do(ctx, hashes...)
	return found, err
}

// Restore puts the stopped board into a known state, and writes only the blocks that differ.
func (b *Board) Restore(ctx context.Context, memory *slxs.Memory, state wire.State) error {
	stale, err := b.Differing(ctx, memory)
	if err != nil {
		return err
	}
	return b.link.exchange(ctx, concat(b.writes(memory, stale), just(setRequest(state))))
}

// ErrRange means that a range or an image does not lie within memory. Nothing was sent.
var ErrRange = errors.New("not a range within memory")

// checkRanges refuses what the protocol's 16-bit addresses would wrap. An empty range is allowed.
func (b *Board) checkRanges(ranges ...Range) error {
	for _, r := range ranges {
		if r.Start < 0 || r.End < r.Start || r.End > slxs.MemoryWords {
			return b.link.errorf("%d up to %d is %w, which has %d words", r.Start, r.End, ErrRange, slxs.MemoryWords)
		}
	}
	return nil
}
