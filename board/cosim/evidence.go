package cosim

import (
	"context"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
)

// readsFit reports whether memory has the words that were read.
func (q *quickStop) readsFit(memory *slxs.Memory) bool {
	for _, read := range q.reads {
		if read.words != nil && !slices.Equal(read.words, memory[read.Start:read.End]) {
			return false
		}
	}
	return true
}

// digestsFit reports whether memory has the digests that came.
func (q *quickStop) digestsFit(memory *slxs.Memory, watched []board.Range) bool {
	for i, r := range watched {
		if q.digests[i] != nil && *q.digests[i] != wire.HashWords(memory[r.Start:r.End]) {
			return false
		}
	}
	return true
}

// recordQuickStop makes the result show a quick stop that went wrong, since the fault may never come again.
// If the answers do not tell what memory held there, it shows the board as it stands, at most at cycle end.
func (s *session) recordQuickStop(ctx context.Context, stop *quickStop, end uint64) error {
	got := s.ref.Mem
	s.result.WordsRead = 0
	for _, read := range stop.reads {
		s.result.WordsRead += copy(got[read.Start:], read.words)
	}
	if stop.isComplete() {
		if wrong := differences(&s.ref.Mem, &got); len(wrong) > 0 && stop.digestsFit(&s.ref.Mem, s.watched) {
			return misread(wrong[0].Addr, wrong[0].Actual, wrong[0].Expected)
		}
		for i, r := range s.watched {
			mendLoneWord(got[r.Start:r.End], *stop.digests[i])
		}
		if stop.readsFit(&got) && stop.digestsFit(&got, s.watched) {
			s.result.Memory, s.result.Differences = &got, differences(&s.ref.Mem, &got)
			return nil
		}
	}

	state, err := s.board.Stop(ctx)
	if err != nil {
		return err
	}
	if err := s.ref.Advance(ctx, min(state.Cycles, end)); err != nil {
		return err
	}
	s.result.Board, s.result.Reference = state, s.ref.State()
	return s.compareMemory(ctx, s.takeRowsToRead(true))
}

// mendLoneWord gives words that digest, if a change to one of them does it. The hash is linear, so undoing
// its steps on the error leaves the wrong bits alone once it reaches their word.
func mendLoneWord(words []slxs.Word, digest wire.Digest) {
	wrongBits := uint64(digest ^ wire.HashWords(words))
	for i := len(words) - 1; i >= 0; i-- {
		if wrongBits <= uint64(slxs.WordMask) {
			words[i] ^= slxs.Word(wrongBits)
			return
		}
		wrongBits = undoHashStep(wrongBits)
	}
}

// undoHashStep inverts the three shifts of a wire.Digest, last first.
func undoHashStep(d uint64) uint64 {
	for shift := 17; shift < 64; shift *= 2 {
		d ^= d << shift
	}
	for shift := 7; shift < 64; shift *= 2 {
		d ^= d >> shift
	}
	for shift := 13; shift < 64; shift *= 2 {
		d ^= d << shift
	}
	return d
}
