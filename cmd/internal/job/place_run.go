package job

import (
	"context"
	"errors"

	"slxs/board"
	"slxs/board/wire"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// ErrAlreadyHalted is the warning that a run had nothing to do.
var ErrAlreadyHalted = errors.New("the core stood at a halt, so nothing ran")

// Resume runs whatever a board holds.
type Resume struct {
	// Program is loaded only if it has a name, or something to print.
	Program Input
	Board   target.Choice
	// Restart sets the PC and the counters to 0 first. Memory stays as it is.
	Restart bool
	// MaxCycles counts from where the core stands.
	MaxCycles uint64
	// Force goes on even if the board seems to hold another program.
	Force bool
}

// Resumed is the result of a Resume. Its Program's image has the printed words as the board held them before.
type Resumed struct {
	*Ending
	Port    string
	Traffic board.Stats
}

// Do runs to the halt or the limit. Reaching the limit is no error here: see Ending.Err.
func (j Resume) Do(ctx context.Context, listener notice.Listener) (result Resumed, err error) {
	p := new(load.Program)
	if j.Program.Name != "" || len(j.Program.Print) > 0 {
		p, err = j.Program.Load(listener)
		if err != nil {
			return result, err
		}
	}
	err = inPlace(ctx, j.Board, listener, func(b *board.Board, found Standing) error {
		start, err := takeOver(ctx, b, found, listener)
		if err != nil {
			return err
		}
		if _, err := checkIdentity(ctx, b, p, j.Force, listener); err != nil {
			return err
		}
		before := p.Image.Memory()
		if err := b.Read(ctx, before, rangesOf(p.Printed)...); err != nil {
			return err
		}
		p.Image = before[:]
		result.Ending, err = j.run(ctx, b, p, start, listener)
		result.Port = b.Name()
		result.Traffic = b.Stats()
		return err
	})
	return result, err
}

func (j Resume) run(
	ctx context.Context, b *board.Board, p *load.Program, start wire.State, listener notice.Listener,
) (*Ending, error) {
	if j.Restart && start.Cycles > 0 {
		listener.Step("restarting at PC 0; memory is as the last run left it, which not every program can start from")
	}
	if j.Restart {
		start = wire.State{}
		if err := b.Set(ctx, start); err != nil {
			return nil, err
		}
	}
	ending, err := runOnBoard(ctx, b, p, min(start.Cycles+j.MaxCycles, wire.MaxCount))
	if err != nil {
		return nil, err
	}
	ending.Earlier = start.Cycles
	if ending.Halted && ending.Cycles == start.Cycles && !j.Restart {
		listener.Warn(ErrAlreadyHalted)
	}
	return ending, nil
}
