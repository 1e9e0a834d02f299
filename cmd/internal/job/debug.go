package job

import (
	"context"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/refsim"
	"slxs/refsim/debug"
)

// Debug starts a session of the debugger.
type Debug struct {
	Program Input
	// Link, if it has a port, is a board that follows the session.
	Link    target.Link
	Options debug.Options
	// Attach takes the board as it is. Otherwise it is flashed, and Flashing hears of that first.
	Attach   bool
	Flashing func(program, port string)
	// Use drives the session, which ends when it returns.
	Use func(*debug.Session) error
}

// Do returns the error of Use, or of getting that far.
func (j Debug) Do(ctx context.Context, listener notice.Listener) error {
	p, err := j.Program.Load(listener)
	if err != nil {
		return err
	}
	start := func(options debug.Options) error {
		session, err := debug.New(ctx, &p.Program, options)
		if err != nil {
			return failure.Trouble.Of(err)
		}
		return j.Use(session)
	}
	if j.Link.Port == "" {
		return start(j.Options)
	}

	choice := target.Choice{Link: j.Link}
	if j.Attach {
		return inPlace(ctx, choice, listener, func(b *board.Board, found Standing) error {
			options, err := j.attach(ctx, b, found, p, listener)
			if err != nil {
				return err
			}
			return start(options)
		})
	}
	t, err := target.New(choice, listener)
	if err != nil {
		return err
	}
	return t.With(ctx, func(b *board.Board) error {
		j.Flashing(p.Name, b.Name())
		follower, err := cosim.Follow(ctx, b, &p.Program)
		if err != nil {
			return err
		}
		listener.Step("debugging on " + b.Name())
		options := j.Options
		options.Board = follower
		return start(options)
	})
}

// attach returns the options of a session that starts where the board stands.
func (j Debug) attach(
	ctx context.Context, b *board.Board, found Standing, p *load.Program, listener notice.Listener,
) (debug.Options, error) {
	options := j.Options
	state, err := takeOver(ctx, b, found, listener)
	if err != nil {
		return options, err
	}
	const force = true // finding out what a board holds is a debugger's job
	if _, err := checkIdentity(ctx, b, p, force, listener); err != nil {
		return options, err
	}
	memory, err := readEverything(ctx, b)
	if err != nil {
		return options, err
	}
	listener.Step("attached to " + b.Name())
	options.Board = cosim.Attach(b, &p.Program, state, memory)
	options.Start = &refsim.Machine{Mem: *memory, PC: state.PC, Cycles: state.Cycles}
	return options, nil
}
