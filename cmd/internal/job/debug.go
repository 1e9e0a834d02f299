package job

import (
	"context"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/refsim"
	"slxs/refsim/debug"
)

// Debug starts a session of the debugger.
type Debug struct {
	Program Input
	// Link, if it has a port, is a board that follows the session.
	Link    target.Link
	Options debug.Options
	// AnyClocks lets an instruction take any number of clocks on that board.
	AnyClocks bool
	// Explain words the verdict on a run in which the board has disagreed.
	Explain func(*load.Program, *verdict.Verdict) string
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
	return t.Connect(ctx, func(b *board.Board) error {
		j.Flashing(p.Name, b.Name())
		follower, err := cosim.Follow(ctx, b, &p.Program)
		if err != nil {
			return err
		}
		listener.Step("debugging on " + b.Name())
		options := j.Options
		options.Board = &judgedBoard{Follower: j.timed(follower), job: j, client: b, program: p}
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
	options.Board = j.timed(cosim.Attach(b, &p.Program, state, memory))
	options.Start = &refsim.Machine{Mem: *memory, PC: state.PC, Cycles: state.Cycles}
	return options, nil
}

func (j Debug) timed(follower *cosim.Follower) *cosim.Follower {
	if j.AnyClocks {
		follower.AllowAnyClocks()
	}
	return follower
}

// A judgedBoard adds the verdict on the whole program to the board's first disagreement.
type judgedBoard struct {
	*cosim.Follower
	job     Debug
	client  *board.Board
	program *load.Program
	judged  bool
}

func (b *judgedBoard) RunTo(ctx context.Context, cycle uint64) (slxs.Addr, uint64, string, error) {
	pc, cycles, disagreement, err := b.Follower.RunTo(ctx, cycle)
	if err != nil || disagreement == "" || b.judged {
		return pc, cycles, disagreement, err
	}
	b.judged = true
	explanation, err := b.judge(context.WithoutCancel(ctx), min(cycle, cycles+1))
	return pc, cycles, disagreement + "\n" + explanation, err
}

// judge runs the program afresh up to a cycle, and then puts the board back as the session left it.
func (b *judgedBoard) judge(ctx context.Context, cycle uint64) (string, error) {
	state, err := b.client.Stop(ctx)
	if err != nil {
		return "", err
	}
	memory := new(slxs.Memory)
	if err := b.client.Read(ctx, memory, board.Everything()); err != nil {
		return "", err
	}
	bench := verdict.OnPort(target.Choice{Link: b.job.Link}, b.client)
	v, err := bench.Compare(ctx, b.program.Image, cosim.Options{MaxCycles: cycle, AnyClocks: b.job.AnyClocks})
	if err != nil {
		return "", err
	}
	return b.job.Explain(b.program, v), b.client.Restore(ctx, memory, state)
}
