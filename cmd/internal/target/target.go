// Package target reaches the board that the user chose: the one on a port, or a simulated one.
package target

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"sync"
	"time"

	"slxs/board"
	"slxs/board/bitstream"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/notice"
	"slxs/internal/interrupt"
	"slxs/rtl"
	"slxs/rtl/power"
)

// A Link is the way to a board on a port. A field that is zero was not given.
type Link struct {
	Port    string
	Baud    int
	Timeout time.Duration
}

// A Choice names a board. With no port, that is the simulated one.
type Choice struct {
	Link
	// RTL is the user's Verilog, in place of the built-in one.
	RTL string
	// Defines are Verilog macros, each NAME or NAME=VALUE.
	Defines []string
	// Netlist is the FPGA board whose synthesised cells are simulated, perhaps with rates: see NetlistAt.
	Netlist string
	// PowerSeed decides the state in which the simulated board powers up. 0 was not given.
	PowerSeed int32
}

// Simulated reports whether the choice is the simulated board.
func (c Choice) Simulated() bool { return c.Port == "" }

// A Target is a Choice that has been checked. Several goroutines may use it, once Build has returned.
type Target struct {
	Choice
	listener notice.Listener
	project  *rtl.Project
	design   virtual.Options
	image    *bitstream.Options // whose netlist is simulated
	model    *virtual.Model
	traced   *virtual.Model
	messages *messages
	lines    *virtual.Coverage // nil if none is wanted
}

// New checks a choice, and reads its Verilog. It runs no tool and opens no port.
func New(choice Choice, listener notice.Listener) (*Target, error) {
	t := &Target{Choice: choice, listener: listener, messages: &messages{listener: listener}}
	if !choice.Simulated() {
		return t, port.Check(choice.Port)
	}
	project, err := rtl.LoadProject(choice.RTL, choice.Defines...)
	if err != nil {
		return nil, err
	}
	t.project = project
	for _, warning := range project.Warnings {
		listener.Warn(warning)
	}
	if choice.RTL != "" || len(choice.Defines) > 0 {
		t.design.Project = project
	}
	if choice.Netlist != "" {
		t.image, err = chooseImage(choice.Netlist, project)
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// Project returns the design of a simulated board.
func (t *Target) Project() *rtl.Project { return t.project }

// Listener returns the one that hears of the target's work.
func (t *Target) Listener() notice.Listener { return t.listener }

// CountLines has each board of PowerUp add to lines, unless that is nil or the board is traced. Call it before Build.
func (t *Target) CountLines(lines *virtual.Coverage) {
	t.lines = lines
	t.design.Coverage = lines != nil
}

// Announce says so if the board is simulated.
func (t *Target) Announce() {
	if !t.Simulated() {
		return
	}
	design := "the Verilog"
	if t.image != nil {
		design = "the netlist for " + t.image.Board.Name
	}
	t.listener.Step("no port given, so the board is simulated: " + design +
		" under Verilator, behind a pseudo-terminal")
}

// Build returns the model of the simulated board.
func (t *Target) Build(ctx context.Context) (*virtual.Model, error) {
	if t.model != nil {
		return t.model, nil
	}
	if t.image != nil && t.design.Netlist == nil {
		options := *t.image
		options.Step = t.listener.Step
		netlist, err := bitstream.Netlist(ctx, options)
		if err != nil {
			return nil, failure.Trouble.Of(err)
		}
		t.design.Netlist = netlist
	}
	var err error
	t.model, err = t.compile(ctx, t.design)
	return t.model, err
}

// BuildTraced returns the model that can record a waveform. Only one goroutine may ask for it.
func (t *Target) BuildTraced(ctx context.Context) (*virtual.Model, error) {
	if t.traced != nil {
		return t.traced, nil
	}
	design := t.design
	design.Trace, design.Coverage = true, false
	var err error
	t.traced, err = t.compile(ctx, design)
	return t.traced, err
}

// BuildPowerBench returns the model that counts the bits which change in the core.
func (t *Target) BuildPowerBench(ctx context.Context) (*virtual.Model, error) {
	if !t.project.HasStock("slxs_system") {
		t.listener.Warn(errors.New("the core and the banks are measured with their default parameters, and " +
			"without the rest of the project's own slxs_system"))
	}
	project := *t.project
	project.Sources = maps.Clone(project.Sources)
	project.Sources["slxs_power.v"] = power.Top
	project.Sources["sim/power.vlt"] = power.Settings
	project.Sources["sim/harness.cpp"] = power.Harness
	return t.compile(ctx, virtual.Options{Project: &project, Top: "slxs_power"})
}

func (t *Target) compile(ctx context.Context, design virtual.Options) (*virtual.Model, error) {
	what := "board" + atRate(design.Rate)
	if design.Top != "" {
		what = "core"
	}
	design.Building = func() {
		t.listener.Step("building the simulated " + what + " with Verilator; it is cached for next time")
	}
	// A traced model is the same design again, and the cells of a netlist are not the user's.
	if !design.Trace && design.Netlist == nil && design.Rate == (virtual.Rate{}) {
		design.Warn = func(warning string) { t.listener.Warn(errors.New(warning)) }
	}
	model, err := virtual.Build(ctx, design)
	return model, failure.Trouble.Of(err)
}

func (t *Target) boardOptions() board.Options {
	return board.Options{Timeout: t.Timeout, Progress: t.listener.Progress}
}

// Connect calls use with the board on the port. An error from use is the board's, unless it has a class.
func (t *Target) Connect(ctx context.Context, use func(*board.Board) error) error {
	release := interrupt.Hold() // so that the core is stopped, and the port put back
	defer release()
	options := t.boardOptions()
	options.Slowed = func(pace int) {
		t.listener.Step(fmt.Sprintf("the line loses long frames and passes short ones, as a USB bridge with a small "+
			"queue does; slowing down to %d bytes a second", pace))
	}
	b, err := port.Connect(ctx, t.Port, t.Baud, options)
	if err != nil {
		return failure.Trouble.Of(err)
	}
	defer b.Close()
	err = use(b)
	if lostAnswers(err) {
		err = blameRivals(err, port.Rivals(b.Name()))
	}
	return failure.Trouble.Of(err)
}

func lostAnswers(err error) bool {
	return errors.Is(err, board.ErrRetries) || errors.Is(err, board.ErrSilent) || errors.Is(err, board.ErrClosed)
}

// blameRivals explains lost answers by the other processes that have the port open.
// The result does not wrap err, whose advice on cables would mislead.
func blameRivals(err error, rivals []string) error {
	if len(rivals) == 0 {
		return err
	}
	return fmt.Errorf("%v\n%s has the port open too, and may be taking the answers. Close it",
		err, strings.Join(rivals, " and "))
}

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
	// Sender is the host's pace, for a target from AtRate.
	Sender virtual.Sender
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
	run := func(power virtual.Power) error {
		return model.With(ctx, power, t.boardOptions(), func(simulated *virtual.Board, b *board.Board) error {
			if boot.Wave != "" {
				if err := simulated.StartWave(); err != nil {
					return err
				}
			}
			return use(b)
		})
	}
	if t.lines != nil && boot.Wave == "" {
		return t.lines.Count(model, t.power(boot), run)
	}
	return run(t.power(boot))
}

// Start powers up a simulated board for other processes, which keep their own pace.
func (t *Target) Start(ctx context.Context) (*virtual.Board, error) {
	model, err := t.Build(ctx)
	if err != nil {
		return nil, err
	}
	return model.Start(t.power(Boot{Loose: true}))
}

// GaveUpEarly reports whether err shows only that a shortened time-out ran out. A board that must answer reports
// its own silence, by its clocks, so the host's clock says nothing against its design.
func (t *Target) GaveUpEarly(boot Boot, err error) bool {
	shortened := t.Timeout > 0 && t.Timeout < virtual.DefaultTimeout
	timedOut := errors.Is(err, board.ErrSilent) && !errors.As(err, new(*virtual.Failure))
	return shortened && timedOut && t.power(boot).MustAnswer
}

func (t *Target) power(boot Boot) virtual.Power {
	power := virtual.Power{Seed: cmp.Or(boot.Seed, t.Seed()), InTurn: !boot.Loose, Wave: boot.Wave}
	// A board's top need not show that it is at work, so only the time-out can tell that a netlist is silent.
	power.MustAnswer = power.InTurn && t.image == nil
	power.Sender = boot.Sender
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
