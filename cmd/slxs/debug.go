package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/refsim/debug"
)

func (con *console) debugCommand() *cli.Command {
	return &cli.Command{
		Name: "debug", ArgsUsage: "[PROGRAM]",
		Usage: "step through a program, forwards and backwards",
		Description: "Commands come from the terminal or a pipe; \"help\" lists them.\n" + programHelp +
			"\n\nExample:\n  printf 'watch a\\ncontinue\\nprint a b\\n' | slxs debug gcd",
		Flags: slices.Concat(portFlags("default: no board, only the reference"), programFlags(), []cli.Flag{
			countFlag("max-cycles", "stop one command after `N` cycles", defaultMaxCycles, 1, mostCycles),
		}),
		Action: con.debug,
	}
}

func (con *console) debug(c *cli.Context) error {
	p, err := con.loadArgument(c)
	if err != nil {
		return err
	}
	t, err := con.target(c, "")
	if err != nil {
		return err
	}
	options := debug.Options{MaxCycles: countOf(c, "max-cycles")}
	if t.simulated() { // no port: the reference alone
		return con.converse(c.Context, p, options)
	}
	return t.with(c.Context, func(b *board.Board) (err error) {
		if options.Board, err = cosim.Follow(c.Context, b, &p.Program); err != nil {
			return err
		}
		con.notef("debugging on %s", b.Name())
		return con.converse(c.Context, p, options)
	})
}

// converse runs commands until the input ends. In a script, a bad command is skipped, and decides the exit code.
func (con *console) converse(ctx context.Context, p *program, options debug.Options) error {
	session, err := debug.New(ctx, &p.Program, options)
	if err != nil {
		return trouble(err)
	}
	// From here Ctrl-C ends only the run under way.
	signal.Reset(os.Interrupt)
	input := newPrompt(con.stdin, con.stdout, "(slxs) ")
	var outcome error
	for line := "where"; ; {
		err := con.debugLine(ctx, session, line)
		switch {
		case errors.Is(err, debug.ErrBoard):
			return trouble(err)
		case errors.Is(err, debug.ErrQuit) || con.stdout.err != nil:
			err = io.EOF
		case err != nil && input.interactive():
			con.notef("%v", err)
		case err != nil:
			con.notef("slxs: line %d: %v", input.lines, err)
			outcome = &exitError{code: exitBadInput}
		}
		if err != io.EOF {
			line, err = input.next(ctx)
		}
		switch {
		case err == io.EOF && session.Disagreed():
			return errFailed
		case err == io.EOF:
			return outcome
		case err != nil:
			return &exitError{exitBadInput, fmt.Errorf("cannot read command %d: %w", input.lines, err)}
		}
	}
}

func (con *console) debugLine(ctx context.Context, session *debug.Session, line string) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	output, err := session.Do(ctx, line)
	if output != "" {
		con.printf("%s", strings.TrimSuffix(output, "\n"))
	}
	return err
}
