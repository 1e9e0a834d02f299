package job

import (
	"context"
	"errors"
	"fmt"

	"slxs"
	"slxs/board"
	"slxs/board/wire"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
)

// The jobs in the files named place work on a board as it stands: none of them flashes.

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
	return t.With(ctx, func(b *board.Board) error {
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
