// Package debug is a debugger that can also run backwards. It takes commands as
// lines of text, and returns text. docs/guide/debugging.md lists them.
package debug

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/diag/suggest"
	"slxs/refsim"
)

var (
	// ErrQuit is what Do returns for the quit command.
	ErrQuit = errors.New("quit")
	// ErrBoard marks an error as the board's. The session cannot go on after one.
	ErrBoard = errors.New("the board failed")
)

// A Board is hardware that follows the session. cosim.Follower is one.
type Board interface {
	// Load gives the board the machine's state.
	Load(ctx context.Context, m *refsim.Machine) error
	// RunTo runs the board to a cycle, or until ctx ends.
	// It says where the board stands and how it differs from the reference, if it does.
	RunTo(ctx context.Context, cycle uint64) (pc slxs.Addr, cycles uint64, disagreement string, err error)
	// Read copies words from the board into memory.
	Read(ctx context.Context, memory *slxs.Memory, first slxs.Addr, count int) error
}

// Options adjust a session.
type Options struct {
	// MaxCycles is the most that one command runs forward.
	MaxCycles uint64
	// Board, if set, runs the program too. All that the session shows is then read from it.
	Board Board
	// Start, if set, is the state to begin in, in place of the program's image at cycle 0.
	// A Board must stand in that state already, and is left as it is.
	Start *refsim.Machine
	// LimitHint, if set, follows the message that a command has run for MaxCycles.
	LimitHint string
	// MismatchHint, if set, follows the message that the board disagrees with the reference.
	MismatchHint string
}

func withHint(message, hint string) string {
	if hint == "" {
		return message
	}
	return message + "; " + hint
}

// A Session is one program being debugged.
type Session struct {
	options  Options
	program  *slxs.Program
	history  *history
	points   points
	displays displays
	// shown is the machine on display: the reference, or what has been read from the board.
	shown        *refsim.Machine
	disagrees    bool // the board differs from the reference now
	hasDisagreed bool // it has at some time
	out          strings.Builder
}

// New starts a session at cycle 0, or at Options.Start.
func New(ctx context.Context, program *slxs.Program, options Options) (*Session, error) {
	start := options.Start
	if start == nil {
		start = refsim.New(program.Image)
	}
	s := &Session{options: options, program: program, history: newHistory(*start)}
	s.shown = &s.history.now
	if options.Board != nil {
		s.shown = &refsim.Machine{PC: start.PC, Cycles: start.Cycles}
	}
	if options.Start != nil {
		return s, nil
	}
	return s, s.loadBoard(ctx)
}

// Disagreed reports whether the board has ever differed from the reference.
func (s *Session) Disagreed() bool { return s.hasDisagreed }

// Do carries out one line, and returns what to show. The end of ctx interrupts a run, and is no error.
func (s *Session) Do(ctx context.Context, line string) (string, error) {
	words := strings.Fields(withoutComment(line))
	if len(words) == 0 {
		return "", nil
	}
	name, format, _ := strings.Cut(words[0], "/")
	argument := strings.Join(words[1:], " ")
	var names []string
	for _, c := range commands() {
		names = append(names, c.names[0])
		if !slices.Contains(c.names, name) {
			continue
		}
		ignoresArgument := c.names[0] == "info" || c.names[0] == "help"
		if c.arguments == "" && argument != "" && !ignoresArgument {
			return "", fmt.Errorf("%s takes no argument", c.names[0])
		}
		needsArgument := c.arguments != "" && !strings.HasPrefix(c.arguments, "[")
		if argument == "" && needsArgument {
			return "", fmt.Errorf("write %q", c.names[0]+" "+c.arguments)
		}
		if c.names[0] == "print" || c.names[0] == "display" {
			argument = withSize(argument, format)
		}
		s.out.Reset()
		err := c.run(s, ctx, argument)
		return s.out.String(), err
	}
	if near := suggest.Closest(name, slices.Values(names)); near != "" {
		return "", fmt.Errorf("unknown command %q; did you mean %s? \"help\" lists them", name, near)
	}
	return "", fmt.Errorf("unknown command %q; \"help\" lists them", name)
}

func (s *Session) printf(format string, args ...any) { fmt.Fprintf(&s.out, format+"\n", args...) }
