package target

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"slxs/board"
	"slxs/board/virtual"
	"slxs/cmd/internal/notice"
	"slxs/internal/interrupt"
)

const defaultPowerSeed = 1

// Seed returns the seed from which a command's simulated board powers up.
func (c Choice) Seed() int32 { return cmp.Or(c.PowerSeed, defaultPowerSeed) }

// A Boot is a way to power up the simulated board. The same Boot and requests always meet the same clocks.
type Boot struct {
	// Seed, if not 0, replaces the target's.
	Seed int32
	// Loose lets frames overlap and go unanswered, as tests of the protocol need. The clocks then vary.
	Loose bool
	// Quiet drops what the design prints, for a power-up that repeats another.
	Quiet bool
	// Wave, if set, is the file that takes a trace of the cycles after WaveFrom.
	Wave     string
	WaveFrom uint64
}

// PowerUp calls use with a new simulated board. If the design fails at any time, the error is that *virtual.Failure.
func (t *Target) PowerUp(ctx context.Context, boot Boot, use func(*board.Board) error) error {
	release := interrupt.Hold()
	defer release()
	build := t.Build
	if boot.Wave != "" {
		build = t.BuildTraced
	}
	model, err := build(ctx)
	if err != nil {
		return err
	}
	return model.With(ctx, t.power(boot), t.boardOptions(), func(simulated *virtual.Board, b *board.Board) error {
		if boot.Wave != "" {
			if err := simulated.StartWave(); err != nil {
				return err
			}
		}
		return use(b)
	})
}

// Start powers up a simulated board for other processes, which keep their own pace.
func (t *Target) Start(ctx context.Context) (*virtual.Board, error) {
	model, err := t.Build(ctx)
	if err != nil {
		return nil, err
	}
	return model.Start(t.power(Boot{Loose: true}))
}

func (t *Target) power(boot Boot) virtual.Power {
	power := virtual.Power{Seed: cmp.Or(boot.Seed, t.Seed()), InTurn: !boot.Loose, Wave: boot.Wave}
	// A board's top need not show that it is at work, so only the time-out can tell that a netlist is silent.
	power.MustAnswer = power.InTurn && t.fpga == nil
	if !boot.Quiet {
		power.Say = t.messages.say
	}
	if boot.Wave != "" {
		power.Args = []string{fmt.Sprint("+wave_from=", boot.WaveFrom)}
	}
	return power
}

const (
	mostMessageLines = 1000
	mostMessageBytes = 1 << 17
)

// messages passes on what the design prints, up to a limit that all of a target's boards share.
type messages struct {
	listener notice.Listener

	mu           sync.Mutex
	lines, bytes int
	cut          bool
}

func (m *messages) say(line string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.cut {
		return
	}
	m.lines++
	m.bytes += len(line)
	m.cut = m.lines > mostMessageLines || m.bytes > mostMessageBytes
	if m.cut {
		line = "the design prints too much, so the rest is cut; a failure will still be reported"
	}
	m.listener.Step(line)
}
