package job

import (
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// The jobs in the files named inplace work on a board as it stands: none of them flashes.

var (
	// ErrRunning means that a job needs the memory, which a running core keeps to itself.
	ErrRunning = errors.New("the core is running, so its memory is out of reach")
	// errUnflashed is the warning that a board has had no command since its reset.
	errUnflashed = errors.New("nothing has been flashed since the board was reset, so its memory is undefined")
)

// A Standing is where a board's core stands.
type Standing struct {
	Port string
	wire.State
}

// inPlace connects, and calls use with the state that it finds. It changes nothing on the board.
func inPlace(
	ctx context.Context, choice target.Choice, listener notice.Listener, use func(*board.Board, Standing) error,
) error {
	t, err := target.New(choice, listener)
	if err != nil {
		return err
	}
	return t.Connect(ctx, func(b *board.Board) error {
		state, err := b.Query(ctx)
		if err != nil {
			return err
		}
		if b.Greeting().Number == 0 {
			listener.Warn(fmt.Errorf("%s: %w", b.Name(), errUnflashed))
		}
		return use(b, Standing{Port: b.Name(), State: state})
	})
}

// whileStopped is inPlace for a job that must not stop the core: it could not restore the limit of that run.
func whileStopped(
	ctx context.Context, choice target.Choice, listener notice.Listener, use func(*board.Board, Standing) error,
) error {
	return inPlace(ctx, choice, listener, func(b *board.Board, found Standing) error {
		if found.Running {
			return fmt.Errorf("%s: %w", b.Name(), ErrRunning)
		}
		return use(b, found)
	})
}

// takeOver stops the core if it runs, and says so.
func takeOver(ctx context.Context, b *board.Board, found Standing, listener notice.Listener) (wire.State, error) {
	if !found.Running {
		return found.State, nil
	}
	listener.Step("the core was running, so it is stopped first")
	return b.Stop(ctx)
}

// readEverything reads every word. The hash alone would not do: it is linear, so several wrong words can cancel.
// It serves as a second witness, against a board whose Read is faulty.
func readEverything(ctx context.Context, b *board.Board) (*slxs.Memory, error) {
	memory := new(slxs.Memory)
	if err := b.Read(ctx, memory, board.Everything()); err != nil {
		return nil, err
	}
	confirmed, err := b.Equals(ctx, memory)
	if err != nil {
		return nil, err
	}
	if !confirmed {
		return nil, fmt.Errorf("%s: the words read disagree with the board's own hash, so its memory is not known",
			b.Name())
	}
	return memory, nil
}

// Status asks a board where it stands.
type Status struct {
	Board target.Choice
	// Stop stops the core first.
	Stop bool
}

// A BoardStatus is what a board says of itself.
type BoardStatus struct {
	Standing
	Info wire.Info
}

// Do leaves a running core running, unless Stop is set.
func (j Status) Do(ctx context.Context, listener notice.Listener) (status BoardStatus, err error) {
	err = inPlace(ctx, j.Board, listener, func(b *board.Board, found Standing) (err error) {
		status = BoardStatus{Standing: found, Info: b.Info()}
		if j.Stop && found.Running {
			status.State, err = b.Stop(ctx)
		}
		return err
	})
	return status, err
}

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
