// Package verdict turns a program and a board into a verdict. Every command that runs on a board asks it, so one
// fault gets one answer.
//
// A Bench is where the program runs: the board on a port, or a simulated one that is powered up afresh for each
// use. Bench.Compare co-simulates there, and follows up whatever goes wrong:
//
//   - A mismatch is searched for its first wrong cycle. If it does not repeat on the used board, the search starts
//     again from power-up, where the bench can do that.
//   - A breakdown ends the run with no comparison: the design fails an assertion, falls silent, or breaks the
//     protocol. On a port it counts only if it repeats and the board answers afterwards, as the cable may be to blame.
//
// A Verdict holds all that it takes to fail again, and so gives the reproducer and the waveform.
package verdict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
	"slxs/internal/text"
	"slxs/refsim"
)

// A Verdict is how a program fared on a board.
type Verdict struct {
	Image   slxs.Image
	Options cosim.Options
	Board   target.Choice

	// Result is the comparison. It is nil if a breakdown came first.
	Result    *cosim.Result
	Breakdown *Breakdown
}

// Passed reports a match to which the design's final blocks had no objection.
func (v *Verdict) Passed() bool { return v.Breakdown == nil && v.Result.Match }

// Mismatched reports whether the board left the reference. A breakdown may have followed.
func (v *Verdict) Mismatched() bool { return v.Result != nil && !v.Result.Match }

// FailedInUse reports a failure that is more than a final block's objection.
func (v *Verdict) FailedInUse() bool { return v.Result == nil || !v.Result.Match }

// Fault returns the first fault of a verdict that failed. For a breakdown, only its kind and cycle are known.
func (v *Verdict) Fault() *cosim.Divergence {
	if v.Mismatched() {
		return v.Result.Divergence
	}
	cycle := v.Breakdown.Cycle
	d := &cosim.Divergence{Kind: v.Breakdown.Kind, Cycle: cycle, Window: cosim.Window{First: cycle, Last: cycle}}
	if cycle > 0 {
		machine := refsim.New(v.Image)
		_, _ = machine.Run(context.Background(), cycle-1) // only its context can fail it
		d.Instruction = machine.Peek()
	}
	return d
}

// Explain describes a failure in the program's own names.
func (v *Verdict) Explain(p *slxs.Program) string {
	var parts []string
	if v.Mismatched() {
		parts = append(parts, v.Result.Explain(p))
	}
	if v.Breakdown != nil {
		parts = append(parts, v.Breakdown.Error())
	}
	return strings.Join(parts, "\n")
}

// Compare runs the image on the board and on the reference. A failure is a Verdict; an error is trouble.
func (b *Bench) Compare(ctx context.Context, image slxs.Image, options cosim.Options) (*Verdict, error) {
	v, err := b.compareOnce(ctx, image, options)
	switch {
	case err != nil:
		return nil, err
	case b.Simulated() && v.Result == nil:
		return cmp.Or(b.mismatchBefore(ctx, v), v), ctx.Err()
	case b.Simulated():
		return v, b.searchFromPowerUp(ctx, v)
	case v.Breakdown != nil:
		return b.confirm(ctx, v)
	}
	return v, nil
}

func (b *Bench) compareOnce(ctx context.Context, image slxs.Image, options cosim.Options) (*Verdict, error) {
	v := &Verdict{Image: image, Options: options, Board: b.Choice()}
	err := b.Use(ctx, func(client *board.Board) (err error) {
		v.Result, err = cosim.Run(ctx, client, image, options)
		return err
	})
	return v, v.keepBreakdown(err)
}

// keepBreakdown returns err, unless that is a breakdown.
func (v *Verdict) keepBreakdown(err error) error {
	if errors.As(err, &v.Breakdown) {
		return nil
	}
	return err
}

func (b *Bench) searchFromPowerUp(ctx context.Context, v *Verdict) error {
	again := b.quietly()
	powerUp := func(use func(*board.Board) error) error {
		err := again.Use(ctx, use)
		var broke *Breakdown
		if errors.As(err, &broke) && broke.Phase == AtPowerOff {
			return nil // a final block may object to a run that was cut short
		}
		return err
	}
	return v.keepBreakdown(v.Result.SearchFromPowerUp(ctx, powerUp, v.Image, v.Options))
}

// mismatchBefore returns a mismatch at a stop before the design failed, or nil. The board runs ahead of the stop
// that is being compared, so the wake of a fault can end the simulation before the fault itself is noticed.
func (b *Bench) mismatchBefore(ctx context.Context, broken *Verdict) *Verdict {
	options := broken.Options
	if options.Every == 0 || broken.Breakdown.Cycle <= options.Every {
		return nil
	}
	lastGood := broken.Breakdown.Cycle - 1
	options.MaxCycles = lastGood - lastGood%options.Every
	earlier, err := b.quietly().compareOnce(ctx, broken.Image, options)
	if err != nil || !earlier.Mismatched() || b.searchFromPowerUp(ctx, earlier) != nil {
		return nil // the design's own failure stands
	}
	earlier.Breakdown = nil
	return earlier
}

// confirm runs again what broke down on a port. A silence that comes only once may as well be the line's.
func (b *Bench) confirm(ctx context.Context, first *Verdict) (*Verdict, error) {
	second, err := b.compareOnce(ctx, first.Image, first.Options)
	if err == nil && second.Passed() {
		return nil, first.Breakdown.Trouble()
	}
	return second, err
}

// Reproduce returns the command that fails as this verdict did. The program must load, with options, as its image.
func (v *Verdict) Reproduce(program string, options load.Options) string {
	line := NewCommand("cosim").Program(program, options).Board(v.Board)
	if v.Options.Every > 0 {
		line.Add("--every", fmt.Sprint(v.Options.Every))
	}
	if v.Options.FullDump {
		line.Add("--full-dump")
	}
	return line.AnyClocks(v.Options.AnyClocks).Limit(v.cyclesToFail()).String()
}

// cyclesToFail returns a limit within which the failure shows.
func (v *Verdict) cyclesToFail() uint64 {
	// A faulty command may show only in the words that the whole run touches.
	if !v.Mismatched() || v.Fault().Kind == cosim.Monitor {
		return v.Options.MaxCycles
	}
	return v.Fault().Window.Last
}

// ToReproduce introduces a command. One that reads its input from stdin is not whole by itself.
func ToReproduce(input, command string) string {
	if text.IsStdin(input) {
		return "to reproduce, with the same program on stdin:\n  " + command
	}
	return "to reproduce:\n  " + command
}

// DefaultMaxCycles is where a run stops, unless a flag says otherwise.
const DefaultMaxCycles = 100_000_000

// A Command is a call of slxs, to be pasted into a shell. Its methods add to it, and return it.
type Command struct{ words []string }

// NewCommand starts a call of the command with these names.
func NewCommand(names ...string) *Command { return &Command{words: append([]string{"slxs"}, names...)} }

// Add adds words as they are.
func (c *Command) Add(words ...string) *Command {
	c.words = append(c.words, words...)
	return c
}

// Flag adds the flag once for each value that is not empty.
func (c *Command) Flag(flag string, values ...string) *Command {
	for _, value := range values {
		if value != "" {
			c.Add(flag, value)
		}
	}
	return c
}

// File adds an argument, so that it cannot be taken for a flag.
func (c *Command) File(name string) *Command {
	if len(name) > 1 && name[0] == '-' {
		name = "./" + name
	}
	return c.Add(name)
}

// Program adds a program, and the flags that decide its image.
func (c *Command) Program(name string, options load.Options) *Command {
	c.File(name)
	if options.PadLiterals {
		c.Add("-u")
	}
	c.Flag("-D", options.Constants...)
	c.Flag("--set", options.Set...)
	return c.Flag("--input-format", string(options.BankFormat))
}

// Limit adds --max-cycles, unless that is the default.
func (c *Command) Limit(cycles uint64) *Command {
	if cycles != DefaultMaxCycles {
		c.Add("--max-cycles", fmt.Sprint(cycles))
	}
	return c
}

// AnyClocks adds that flag, if it is on.
func (c *Command) AnyClocks(on bool) *Command {
	if on {
		c.Add("--any-clocks")
	}
	return c
}

// Board spells out what came from the environment too, so that the line works in another shell.
func (c *Command) Board(choice target.Choice) *Command {
	c.Flag("--port", choice.Port)
	if choice.Baud > 0 {
		c.Add("--baud", fmt.Sprint(choice.Baud))
	}
	if choice.Timeout > 0 {
		c.Add("--timeout", choice.Timeout.String())
	}
	c.Flag("--rtl", choice.RTL)
	c.Flag("--define", choice.Defines...)
	c.Flag("--netlist", choice.Netlist)
	if choice.Simulated() {
		c.Add("--power-seed", fmt.Sprint(choice.Seed()))
	}
	return c
}

func (c *Command) String() string {
	var quoted []string
	for _, word := range c.words {
		quoted = append(quoted, Quote(word))
	}
	return strings.Join(quoted, " ")
}

var shellSafe = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Quote makes text one word for a shell.
func Quote(word string) string {
	if shellSafe.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
