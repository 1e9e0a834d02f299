package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/cmd/slxs/internal/prompt"
	"slxs/cmd/slxs/internal/report"
	"slxs/internal/text"
	"slxs/refsim/debug"
)

func debugCommand() *cli.Command {
	limit := cmdline.Count{Value: cmdline.DefaultMaxCycles, Least: 1, Most: cmdline.MostCycles}
	return &cli.Command{
		Name:      "debug",
		ArgsUsage: "[PROGRAM]",
		Usage:     "step through a program, forwards and backwards",
		Description: `Commands come from the terminal or a pipe; "help" lists them.
With a port, it flashes the program, and runs that board in step with the reference.

` + programHelp + `

Example:
  printf 'watch a\ncontinue\nprint a b\n' | slxs debug gcd`,
		Flags: slices.Concat(portFlags("no board; with --attach, auto"), programFlags(), []cli.Flag{
			cmdline.Switch("attach", "take the board's memory, PC and counters as they are, and flash nothing"),
			anyClocksFlag(),
			cmdline.CountFlag("max-cycles", "stop one command after `N` cycles", limit),
		}),
		Action: action(debugProgram),
	}
}

func debugProgram(c *cli.Context, con *console.Console) error {
	program, err := readProgram(c)
	if err != nil {
		return err
	}
	if text.IsStdin(program.Name) {
		con.Stdin, err = console.OpenKeyboard()
		if err != nil {
			return errors.New("the program takes stdin, and there is no terminal for the commands; name a file")
		}
		defer con.Stdin.Close()
	}
	attach := c.Bool("attach")
	if attach && len(program.Set) > 0 {
		return errors.New(`--attach takes the board as it is, so it clashes with --set; use the debugger's "set"`)
	}
	fallback := noPort
	if attach {
		fallback = port.Auto
	}
	link, err := readLink(c, fallback)
	if err != nil {
		return err
	}
	j := job.Debug{
		Program: program,
		Link:    link,
		Options: debug.Options{
			MaxCycles: cmdline.CountOf(c, "max-cycles"),
			LimitHint: hint.DebugLimit,
		},
		Attach:    attach,
		AnyClocks: c.Bool("any-clocks"),
		Flashing: func(program, port string) {
			con.Notef("flashing %s to %s, which replaces its memory; --attach takes a board as it is", program, port)
		},
		Use: func(session *debug.Session) error { return prompt.Debugger(c.Context, con, session) },
	}
	if j.AnyClocks && link.Port == noPort {
		return errors.New("--any-clocks is for a board; add --port")
	}
	if attach {
		j.Options.MismatchHint = hint.DebugMismatch // no verdict follows, as that would flash the board
	}
	j.Explain = func(p *load.Program, v *verdict.Verdict) string { return report.Disagreement(j, p, v) }
	return j.Do(c.Context, con)
}
