// Package cosim runs a program on a board and on the reference simulator, and
// compares them: every cycle by signature, and the memory by reading it back.
// On a difference it finds the first wrong cycle, over the serial protocol alone.
package cosim

import (
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
)

// Options adjust a co-simulation.
type Options struct {
	// MaxCycles is where to stop a program that has not halted.
	MaxCycles uint64
	// Every, if not 0, compares memory after each run of that many cycles.
	Every uint64
	// FullDump reads back the whole memory at the end.
	FullDump bool
	// HashOnly reads back only the words that a hash shows to differ.
	HashOnly bool
	// SkipSearch leaves Result.Divergence nil on a mismatch.
	SkipSearch bool
}

// A Result is the outcome of a co-simulation.
type Result struct {
	Match bool
	// Board and Reference are the states in which the two were last compared.
	Board, Reference wire.State
	// Memory is the board's memory at that point.
	Memory *slxs.Memory
	// WordsRead counts the words that the last comparison read back. The rest were hashed.
	WordsRead   int
	Differences []Difference
	Divergence  *Divergence
}

// A Difference is a word on which board and reference disagree.
type Difference struct {
	Addr             slxs.Addr
	Expected, Actual slxs.Word
}

// A session is one program on one board.
type session struct {
	Options
	board *board.Board
	image slxs.Image
	ref   *reference
	// touched marks the rows loaded, or written before the last comparison of memory.
	touched [rows]bool
	// The last cycles at which the signatures, and the memories, were seen to agree.
	signedAt, comparedAt uint64
	result               Result
}

// Run flashes image and compares the two. A mismatch is a Result, not an error.
func Run(ctx context.Context, b *board.Board, image slxs.Image, options Options) (*Result, error) {
	s := &session{Options: options, board: b, image: image}
	s.ref = newReference(s.board, s.image)
	for row := range len(image) / slxs.RowWords {
		s.touched[row] = true
	}
	if err := b.Flash(ctx, image); errors.Is(err, board.ErrVerify) {
		return s.unloadable(ctx)
	} else if err != nil {
		return nil, err
	}
	seen, err := s.compare(ctx)
	if err != nil {
		return nil, err
	}
	if s.result.Match = seen == nil; s.result.Match || s.SkipSearch {
		return &s.result, nil
	}
	if s.result.Divergence, err = s.search(ctx, *seen); err != nil {
		return nil, fmt.Errorf("board and reference differ by cycle %d, but the search for the first wrong one failed: %w", seen.Last, err)
	}
	return &s.result, nil
}

// unloadable reports a memory that does not hold the image, as a divergence at cycle 0.
func (s *session) unloadable(ctx context.Context) (*Result, error) {
	if err := s.compareMemory(ctx, nil); err != nil {
		return nil, err
	}
	s.result.Divergence = &Divergence{Kind: Transient}
	if len(s.result.Differences) > 0 {
		s.result.Divergence.blameMemory(s.result.Differences[0])
	}
	return &s.result, nil
}

// compare runs both sides. It returns the cycles in which a difference showed, or nil.
func (s *session) compare(ctx context.Context) (*Window, error) {
	for {
		limit := s.MaxCycles
		if s.Every > 0 && s.Every < limit-s.ref.Cycles {
			limit = s.ref.Cycles + s.Every
		}
		seen, err := s.runTo(ctx, limit)
		if err != nil {
			return nil, err
		}
		last := seen != nil || s.result.Board.Halted || limit == s.MaxCycles
		if err := s.compareMemory(ctx, s.rowsToRead(last)); err != nil {
			return nil, err
		}
		if seen == nil && len(s.result.Differences) > 0 {
			seen = &Window{min(s.comparedAt+1, s.ref.Cycles), s.ref.Cycles}
		}
		if last || seen != nil {
			return seen, nil
		}
		s.comparedAt = s.ref.Cycles
	}
}

// runTo lets the board run free to limit. The reference follows it, and checks each state that it reports.
func (s *session) runTo(ctx context.Context, limit uint64) (seen *Window, err error) {
	check := func(got wire.State) bool {
		if s.ref.advance(ctx, min(got.Cycles, limit)) != nil || seen != nil {
			return false
		}
		switch {
		case s.ref.agrees(got):
			s.signedAt = got.Cycles
		case s.ref.Cycles == got.Cycles:
			seen = &Window{min(s.signedAt+1, got.Cycles), got.Cycles}
		default:
			seen = &Window{s.signedAt + 1, s.ref.Cycles + 1}
		}
		return seen == nil
	}
	got, err := s.board.Run(ctx, limit, check)
	if err != nil {
		return nil, err
	}
	if check(got) && (got.Halted != s.ref.Halted() || !got.Halted && got.Cycles < limit) {
		seen = &Window{got.Cycles + 1, got.Cycles + 1}
	}
	s.result.Board, s.result.Reference = got, s.ref.state()
	return seen, ctx.Err()
}

// rowsToRead returns what was written since the last comparison or, for the last one, all that the program touched.
func (s *session) rowsToRead(last bool) []board.Range {
	recent := rowRanges(&s.ref.written)
	for row, written := range s.ref.written {
		s.touched[row] = s.touched[row] || written
	}
	clear(s.ref.written[:])
	switch {
	case s.HashOnly:
		return nil
	case last && s.FullDump:
		return []board.Range{board.Everything()}
	case last:
		return rowRanges(&s.touched)
	}
	return recent
}

// compareMemory reads the ranges back, and checks everything else by hash.
func (s *session) compareMemory(ctx context.Context, ranges []board.Range) (err error) {
	s.result.WordsRead = 0
	for _, r := range ranges {
		s.result.WordsRead += r.End - r.Start
	}
	s.result.Memory, s.result.Differences, err = readBack(ctx, s.board, &s.ref.Mem, ranges)
	return err
}

func readBack(ctx context.Context, b *board.Board, want *slxs.Memory, ranges []board.Range) (*slxs.Memory, []Difference, error) {
	got := *want
	if err := b.Read(ctx, &got, ranges...); err != nil {
		return nil, nil, err
	}
	equal, err := b.Equals(ctx, &got)
	if err == nil && !equal {
		if ranges, err = b.Differing(ctx, &got); err == nil {
			err = b.Read(ctx, &got, ranges...)
		}
		if err == nil && got == *want {
			err = fmt.Errorf("%s: the board's hash of its memory disagrees with the words that it returns; its monitor or memory is faulty", b.Name())
		}
	}
	if err != nil {
		return nil, nil, err
	}
	var differences []Difference
	if got != *want {
		for addr := range got {
			if got[addr] != want[addr] {
				differences = append(differences, Difference{slxs.Addr(addr), want[addr], got[addr]})
			}
		}
	}
	return &got, differences, nil
}
