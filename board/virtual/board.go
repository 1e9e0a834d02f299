package virtual

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"math"
	mathrand "math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"

	"slxs/board"
	"slxs/board/port"
	"slxs/internal/interrupt"
	"slxs/rtl"
)

// Power says how to start a board. The zero value is the default.
type Power struct {
	// Seed decides the random contents of memory and registers, and the value of each x. 0 picks one.
	Seed int32
	// InTurn gives the board a frame only when it has answered the last, and no clocks while it waits for one.
	// The same requests then meet the same clocks, however busy the computer is.
	InTurn bool
	// MustAnswer, with InTurn, makes a frame that gets no answer a Failure.
	MustAnswer bool
	// Sender is the host's pace on the line of a model built with a Rate.
	Sender Sender
	// Wave is the file for the waveform of a model built with Trace.
	Wave string
	// Args are plusargs for the Verilog.
	Args []string
	// Say, if set, hears each line that the design prints, as it is.
	Say func(line string)
}

// A Board is a running model. It keeps its memory between clients, and sleeps when idle.
type Board struct {
	process *exec.Cmd
	// The client's end stays open here too, or the model would see a hang-up between clients.
	// When this process dies, that same hang-up ends the model.
	line   *os.File
	ended  chan struct{}
	reason error
	inTurn bool
	// failed is set, before ended is closed, if the design itself ended the board.
	failed *Failure
}

// Start powers up a board.
func (m *Model) Start(power Power) (*Board, error) {
	pins, line, err := pty.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot open a pseudo-terminal for the simulated board: %w", err)
	}
	defer pins.Close()
	if _, err := term.MakeRaw(int(line.Fd())); err != nil {
		line.Close()
		return nil, err
	}

	seed := cmp.Or(power.Seed, 1+mathrand.Int32N(math.MaxInt32-1))
	args := append([]string{fmt.Sprint("+verilator+seed+", seed), "+wave=" + absolute(power.Wave)}, power.Args...)
	args = append(args, power.Sender.plusargs()...)
	if power.InTurn {
		args = append(args, "+in_turn")
	}
	if power.MustAnswer {
		args = append(args, "+must_answer")
	}
	if m.coverageDir != "" {
		args = append(args, "+coverage="+filepath.Join(absolute(m.coverageDir), rand.Text()+".dat"))
	}
	b := &Board{process: m.Command(context.Background(), args...), line: line, ended: make(chan struct{})}
	b.inTurn = power.InTurn
	messages, voice, err := os.Pipe()
	if err != nil {
		line.Close()
		return nil, err
	}
	defer voice.Close()
	b.process.Stdin = pins
	b.process.Stdout = pins
	b.process.Stderr = voice
	if err := b.process.Start(); err != nil {
		line.Close()
		messages.Close()
		return nil, fmt.Errorf("cannot start the simulated board: %w; delete %s to have it built again",
			err, filepath.Dir(m.path))
	}
	release := interrupt.Hold()
	go func() {
		defer release()
		defer messages.Close()
		b.watch(messages, m, power.Say)
	}()
	return b, nil
}

// absolute keeps a path right for the model, which runs in the project's folder.
func absolute(path string) string {
	full, err := filepath.Abs(path)
	if path == "" || err != nil {
		return path
	}
	return full
}

// watch follows the model's messages to its end, and records why it ended.
func (b *Board) watch(messages *os.File, m *Model, say func(string)) {
	if say == nil {
		say = func(string) {}
	}
	heard := transcript{root: m.root, say: say, halt: b.kill}
	readLines(messages, func(line string) { heard.add(m.resolver.Replace(line)) })
	err := b.process.Wait()
	b.failed = heard.failure
	b.reason = fmt.Errorf("the simulated board ended (%v) %s", err, heard.lastLine)
	if b.failed != nil {
		b.reason = b.failed
	}
	close(b.ended)
}

func (b *Board) kill() {
	_ = b.process.Process.Kill() // it may have just ended
}

// Port returns the name of the board's serial port.
func (b *Board) Port() string { return b.line.Name() }

// DefaultTimeout is Connect's longest wait without progress, unless its options say otherwise.
// The model shares the processor with everything else, so a short pause proves little.
const DefaultTimeout = 30 * time.Second

// Connect opens the board's port as a client.
func (b *Board) Connect(ctx context.Context, options board.Options) (*board.Board, error) {
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	options.Name = cmp.Or(options.Name, "the simulated board")
	options.Steady = options.Steady || b.inTurn
	options.Pace = cmp.Or(options.Pace, -1) // its line has no bridge to blame
	stream, err := port.Open(ctx, b.Port(), rtl.DefaultBaud)
	if err != nil {
		return nil, err
	}
	return board.Connect(ctx, stream, options)
}

// With powers up a board, connects to it, calls use, and powers it off.
// If the design fails at any time, up to its final blocks, the error is that *Failure.
func (m *Model) With(
	ctx context.Context, power Power, options board.Options, use func(*Board, *board.Board) error,
) error {
	simulated, err := m.Start(power)
	if err != nil {
		return err
	}
	defer simulated.Close()
	err = simulated.withClient(ctx, options, use)
	if ctx.Err() != nil {
		return err
	}
	if err == nil {
		return simulated.awaitFinalBlocks()
	}
	killed := simulated.powerOff(closePatience)
	if simulated.endedBadly(killed) {
		return simulated.reason
	}
	return err
}

func (b *Board) withClient(ctx context.Context, options board.Options, use func(*Board, *board.Board) error) error {
	client, err := b.Connect(ctx, options)
	if err != nil {
		return err
	}
	defer client.Close()
	return use(b, client)
}

// Wait returns nil when ctx ends, or an error if the board ends first.
func (b *Board) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-b.ended:
		return b.reason
	}
}

const (
	closePatience = time.Second
	finalPatience = 30 * time.Second // a verdict waits on the final blocks
)

// Close powers the board off. Close its clients first, so that it can finish its files.
func (b *Board) Close() { b.powerOff(closePatience) }

// Shutdown is Close, and returns the design's *Failure if it had one, as it may in a final block.
func (b *Board) Shutdown() error {
	b.Close()
	if b.failed != nil {
		return b.reason
	}
	return nil
}

// Finish powers the board off, even if a client has its port open, and waits for the design's final blocks.
// It returns nil only if the design got through them. An interrupted process waits too.
func (b *Board) Finish() error {
	interrupt.Allow(finalPatience)
	b.endInput()
	return b.awaitFinalBlocks()
}

// awaitFinalBlocks closes our end of the line, and returns nil only if the design then gets through them.
func (b *Board) awaitFinalBlocks() error {
	killed := b.powerOff(finalPatience)
	if b.endedBadly(killed) {
		return b.reason
	}
	if killed {
		return fmt.Errorf("the simulated board did not finish its final blocks within %v", finalPatience)
	}
	return nil
}

func (b *Board) powerOff(patience time.Duration) (killed bool) {
	b.line.Close()
	select {
	case <-b.ended:
		return false
	case <-time.After(patience):
		b.kill()
		<-b.ended
		return true
	}
}

func (b *Board) endedBadly(killed bool) bool {
	crashed := !killed && !b.process.ProcessState.Success()
	return b.failed != nil || crashed
}
