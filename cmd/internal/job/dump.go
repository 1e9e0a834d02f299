package job

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// Dump stops a board's core, and reads its memory.
type Dump struct {
	// Program, if it has a name, has all its rows in the dump, zero or not.
	Program Input
	Board   target.Choice
}

// Do returns the dump text.
func (j Dump) Do(ctx context.Context, listener notice.Listener) ([]byte, error) {
	loadedWords := 0
	if j.Program.Name != "" {
		p, err := j.Program.Load(listener)
		if err != nil {
			return nil, err
		}
		loadedWords = len(p.Image)
	}
	t, err := target.New(j.Board, listener)
	if err != nil {
		return nil, err
	}
	memory := new(slxs.Memory)
	err = t.With(ctx, func(b *board.Board) error {
		if _, err := b.Stop(ctx); err != nil {
			return err
		}
		// Most of memory is usually zero, which a hash shows far sooner than a read.
		used, err := b.Differing(ctx, memory)
		if err != nil {
			return err
		}
		return b.Read(ctx, memory, used...)
	})
	if err != nil {
		return nil, err
	}
	return memory.Dump(loadedWords), nil
}
