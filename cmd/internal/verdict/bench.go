package verdict

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/port"
	"slxs/board/regress"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/target"
)

// A Bench is a board on which verdicts are reached. It is not safe for concurrent use.
type Bench struct {
	choice target.Choice
	// client is the connection to a board on a port. Without one, target and boot make a simulated board.
	client *board.Board
	target *target.Target
	boot   target.Boot

	name    string
	traffic board.Stats
}

// With calls use with the bench of a target.
func With(ctx context.Context, t *target.Target, use func(*Bench) error) error {
	if t.Simulated() {
		return use(Simulated(t, target.Boot{}))
	}
	return t.Connect(ctx, func(client *board.Board) error { return use(OnPort(t.Choice, client)) })
}

// Simulated returns a bench on which every use has a power-up of its own.
func Simulated(t *target.Target, boot target.Boot) *Bench {
	choice := t.Choice
	choice.PowerSeed = cmp.Or(boot.Seed, t.Seed())
	return &Bench{choice: choice, target: t, boot: boot}
}

// OnPort returns the bench of a board that is connected, and that nothing here can power up.
func OnPort(choice target.Choice, client *board.Board) *Bench {
	return &Bench{choice: choice, client: client, name: client.Name()}
}

// Simulated reports whether each use has a power-up of its own.
func (b *Bench) Simulated() bool { return b.client == nil }

// Choice returns what chooses this board again.
func (b *Bench) Choice() target.Choice { return b.choice }

// Name returns the board's, once it has been used.
func (b *Bench) Name() string { return b.name }

// Traffic returns what has crossed the link in all uses.
func (b *Bench) Traffic() board.Stats {
	if b.Simulated() {
		return b.traffic
	}
	return b.client.Stats()
}

// quietly returns a bench that repeats this one's power-up. What the design prints has been shown once.
func (b *Bench) quietly() *Bench {
	boot := b.boot
	boot.Quiet = true
	return Simulated(b.target, boot)
}

// Use calls use with the board. The error is a *Breakdown if the design is to blame.
// Any other error from use is trouble with the board, unless it has a class.
func (b *Bench) Use(ctx context.Context, use func(*board.Board) error) error {
	if !b.Simulated() {
		return b.blameOnPort(ctx, use(b.client))
	}
	phase := AtPowerUp
	b.name = "the simulated board"
	err := b.target.PowerUp(ctx, b.boot, func(client *board.Board) error {
		phase = InUse
		err := use(client)
		if err == nil {
			phase = AtPowerOff
		}
		b.traffic.BytesSent += client.Stats().BytesSent
		b.traffic.BytesReceived += client.Stats().BytesReceived
		b.traffic.Retries += client.Stats().Retries
		return err
	})
	if b.target.GaveUpEarly(b.boot, err) {
		return failure.Trouble.Of(fmt.Errorf("%v; the simulation may only be slow, so raise --timeout", err))
	}
	return blameDesign(err, phase)
}

// The kinds of breakdown. They stand beside those of a divergence.
const (
	// Assertion is the design's own verdict, such as $fatal.
	Assertion cosim.Kind = "assertion"
	// Silence is a request that got no answer.
	Silence cosim.Kind = "silence"
	// Protocol is an answer that the protocol does not allow.
	Protocol cosim.Kind = "protocol"
)

// A Phase is a part of a board's life.
type Phase int

// Only a simulated board is seen to power up and off.
const (
	InUse Phase = iota
	AtPowerUp
	AtPowerOff
)

// A Breakdown is a fault of the design that ends a run. As an error, it is a failed check.
// It does not wrap its cause, whose advice on cables would mislead.
type Breakdown struct {
	Kind  cosim.Kind
	Phase Phase
	// Cycle is the one that the core was running, from 1. It is 0 if there was none, or it is not known.
	Cycle uint64

	cause  error
	remark string
}

func (b *Breakdown) Error() string { return b.cause.Error() + b.remark }

// Trouble returns what happened, with no blame on the design.
func (b *Breakdown) Trouble() error { return failure.Trouble.Of(b.cause) }

// blameDesign explains the error of a simulated board, whose line is perfect.
func blameDesign(err error, phase Phase) error {
	const lookInDesign = "; the board is simulated, so look for the cause in the design"
	broke := &Breakdown{Phase: phase, cause: err}
	var failed *virtual.Failure
	switch {
	case errors.As(err, &failed) && errors.Is(failed, board.ErrSilent):
		broke.Kind = Silence
	case failed != nil:
		broke.Kind, broke.Cycle = Assertion, failed.Cycle
	case errors.Is(err, board.ErrSilent), errors.Is(err, board.ErrRetries):
		broke.Kind, broke.remark = Silence, lookInDesign
	case errors.Is(err, board.ErrProtocol), errors.Is(err, board.ErrReset):
		broke.Kind, broke.remark = Protocol, lookInDesign
	case errors.Is(err, board.ErrClosed):
		return failure.Trouble.Of(fmt.Errorf("%v%s", err, lookInDesign))
	default:
		return failure.Trouble.Of(err)
	}
	return failure.Check.Of(broke)
}

var errNeverAnswered = errors.New("a request got no proper reply however often it was sent, " +
	"though the line then carried other frames without a loss")

// blameOnPort blames the design only if the board answers afterwards. One that does not may as well be unplugged.
func (b *Bench) blameOnPort(ctx context.Context, err error) error {
	broke := &Breakdown{Kind: Silence, cause: err}
	blamed := false
	switch {
	case errors.Is(err, board.ErrRetries):
		broke.cause = errNeverAnswered
		blamed = b.isAlone() && b.lineIsClean(ctx)
	case errors.Is(err, board.ErrSilent):
		blamed = b.isAlone() && b.Answers(ctx) == nil
	case errors.Is(err, board.ErrProtocol):
		broke.Kind = Protocol
		blamed = b.isAlone() && b.Answers(ctx) == nil
	}
	if !blamed {
		return err
	}
	return failure.Check.Of(broke)
}

// isAlone reports whether no other process has the port open, which could take the answers.
func (b *Bench) isAlone() bool { return len(port.Rivals(b.name)) == 0 }

// Answers returns an error if the board on the port no longer answers at all.
func (b *Bench) Answers(ctx context.Context) error {
	_, err := b.client.Query(ctx)
	if errors.Is(err, board.ErrProtocol) {
		return nil
	}
	return err
}

// lineIsClean sends kilobytes each way with no repair. A line that used up the retries would not get them through.
func (b *Bench) lineIsClean(ctx context.Context) bool {
	for _, test := range regress.Suite(0, 0) {
		if test.Name == "protocol/full-queue" {
			passes, _ := test.Passes(ctx, b.client) // an error is no pass
			return passes
		}
	}
	return false
}
