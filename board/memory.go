package board

import (
	"context"
	"encoding/binary"
	"slices"

	"slxs"
	"slxs/board/wire"
)

// A Range is the addresses from Start up to, but not including, End.
type Range struct{ Start, End int }

// Everything returns the range of the whole memory.
func Everything() Range { return Range{0, slxs.MemoryWords} }

func (r Range) request(op wire.Op, data []byte) request {
	return request{Frame: wire.Frame{Header: wire.Header{Op: op, First: uint16(r.Start), Last: uint16(r.End - 1)}, Data: data}}
}

// transfer cuts ranges into frames of the size that the line bears at the time, and reports progress.
func (b *Board) transfer(task string, ranges []Range, frame func(Range) request, yield func(request) bool) bool {
	var done, total uint64
	for _, r := range ranges {
		total += uint64(r.End - r.Start)
	}
	for _, rest := range ranges {
		for rest.Start < rest.End {
			part := Range{rest.Start, min(rest.Start+b.link.pace.words, rest.End)}
			rest.Start = part.End
			r := frame(part)
			use := r.answered
			r.answered = func(data []byte) {
				if use != nil {
					use(data)
				}
				done += uint64(part.End - part.Start)
				b.link.Progress(task, done, total)
			}
			if !yield(r) {
				return false
			}
		}
	}
	return true
}

func (b *Board) writes(memory *slxs.Memory, ranges []Range, yield func(request) bool) bool {
	frame := func(r Range) request { return r.request(wire.Write, wire.Pack(memory[r.Start:r.End])) }
	return b.transfer("writing", ranges, frame, yield)
}

func hashRequest(r Range, memory *slxs.Memory, differs func()) request {
	hash := r.request(wire.Hash, nil)
	hash.replyBytes = wire.HashBytes
	hash.answered = func(data []byte) {
		if wire.Digest(binary.LittleEndian.Uint64(data)) != wire.HashWords(memory[r.Start:r.End]) {
			differs()
		}
	}
	return hash
}

// Flash stops the core, makes the whole memory equal to image, has the board
// verify that, and sets the PC and counters to 0. A failed check is ErrVerify.
func (b *Board) Flash(ctx context.Context, image slxs.Image) error {
	memory, verified := image.Memory(), true
	var state wire.State
	err := b.link.exchange(ctx, func(yield func(request) bool) {
		_ = yield(stateRequest(wire.Stop, stopWait, nil, &state)) &&
			yield(setRequest(wire.State{})) &&
			yield(Everything().request(wire.Fill, wire.Pack([]slxs.Word{0}))) &&
			b.writes(memory, nonZero(image), yield) &&
			yield(hashRequest(Everything(), memory, func() { verified = false }))
	})
	if err == nil && !verified {
		err = b.link.errorf("%w", ErrVerify)
	}
	return err
}

// nonZero returns the ranges worth writing after a fill with zeros.
func nonZero(image slxs.Image) (ranges []Range) {
	const gapWorthAFrame = 16
	for addr, word := range image {
		if last := len(ranges) - 1; word != 0 && last >= 0 && addr-ranges[last].End < gapWorthAFrame {
			ranges[last].End = addr + 1
		} else if word != 0 {
			ranges = append(ranges, Range{addr, addr + 1})
		}
	}
	return ranges
}

// Write copies the ranges from memory to the stopped board.
func (b *Board) Write(ctx context.Context, memory *slxs.Memory, ranges ...Range) error {
	return b.link.exchange(ctx, func(yield func(request) bool) { b.writes(memory, ranges, yield) })
}

// Read copies the ranges from the stopped board into memory.
func (b *Board) Read(ctx context.Context, memory *slxs.Memory, ranges ...Range) error {
	frame := func(r Range) request {
		read := r.request(wire.Read, nil)
		read.replyBytes = wire.PackedBytes(r.End - r.Start)
		read.answered = func(data []byte) { wire.Unpack(memory[r.Start:r.End], data) }
		return read
	}
	return b.link.exchange(ctx, func(yield func(request) bool) { b.transfer("reading", ranges, frame, yield) })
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
	for _, size := range []int{4096, 256} {
		var hashes []request
		var found []Range
		for _, r := range ranges {
			for start := r.Start; start < r.End; start += size {
				block := Range{start, start + size}
				hashes = append(hashes, hashRequest(block, memory, func() { found = append(found, block) }))
			}
		}
		if err := b.link.exchange(ctx, slices.Values(hashes)); err != nil {
			return nil, err
		}
		ranges = found
	}
	return ranges, nil
}

// Restore puts the stopped board into a known state, and writes only the blocks that differ.
func (b *Board) Restore(ctx context.Context, memory *slxs.Memory, state wire.State) error {
	stale, err := b.Differing(ctx, memory)
	if err != nil {
		return err
	}
	return b.link.exchange(ctx, func(yield func(request) bool) {
		_ = b.writes(memory, stale, yield) && yield(setRequest(state))
	})
}
