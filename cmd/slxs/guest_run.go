package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/prompt"
	"slxs/cmd/slxs/internal/report"
	"slxs/guest"
	"slxs/internal/text"
	"slxs/internal/value"
)

func guestRunCommand() *cli.Command {
	steps := cmdline.Count{Value: 1_000_000, Most: guest.MaxSteps}
	own := []cli.Flag{
		&cli.StringFlag{Name: "input", Usage: "the guest's input, as `HEX` digits"},
		&cli.StringFlag{Name: "input-file", Usage: "take the input from `FILE`; - is stdin"},
		cmdline.CountFlag("max-steps", "stop after `N` guest instructions", steps),
		&cli.StringFlag{
			Name:        "on",
			Usage:       "`go|refsim|board` where to run; the last two use the interpreter written in SLXS",
			DefaultText: "board with --port, --any-clocks or a Verilog flag, or else go",
		},
		machineFlag(),
	}
	return &cli.Command{
		Name:        "run",
		ArgsUsage:   "FILE",
		Usage:       "run a guest's source or binary, and write its output to stdout",
		Description: "Example:\n" + guestSource + "  slxs guest run echo.s8asm --input 21 --on refsim",
		Flags: slices.Concat(own, portOrSimulatedFlags("simulated; used only with --on board"),
			[]cli.Flag{anyClocksFlag(), rtlFlag(), defineFlag(), powerSeedFlag("1"), jsonFlag()}),
		Action: action(guestRun),
	}
}

func guestRun(c *cli.Context, con *console.Console) error {
	j, err := readGuestRun(c, con.Stdin)
	if err != nil {
		return err
	}
	j.Echo = con
	if con.JSON {
		j.Echo = io.Discard
	}
	if !c.IsSet("input") && !c.IsSet("input-file") && console.IsTerminal(con.Stdin) {
		j.Typed = prompt.FirstBytes(c.Context, con.Stdin)
	}

	ending, err := j.Do(c.Context, con)
	var fault *job.GuestFault
	if errors.As(err, &fault) {
		return report.GuestFault(con, j, fault)
	}
	if err != nil {
		return err
	}
	return report.GuestRun(con, ending)
}

func readGuestRun(c *cli.Context, stdin io.Reader) (j job.GuestRun, err error) {
	j.MaxSteps = cmdline.CountOf(c, "max-steps")
	j.AnyClocks = c.Bool("any-clocks")
	j.File, err = cmdline.Arguments(c, 1, 1)
	if err != nil {
		return j, err
	}
	j.Machine, err = readMachine(c)
	if err != nil {
		return j, err
	}
	j.Place, err = readPlace(c)
	if err != nil {
		return j, err
	}
	j.Board, err = readBoard(c, noPort)
	if err != nil {
		return j, err
	}
	j.Input, err = readGuestInput(c, stdin)
	if len(j.Input) > guest.MaxInput {
		return j, fmt.Errorf("the input is larger than the limit of %s", text.Count(guest.MaxInput, "byte"))
	}
	return j, err
}

func readPlace(c *cli.Context) (job.Place, error) {
	place := job.Place(c.String("on"))
	for _, flag := range []string{"port", "any-clocks", "rtl", "define", "power-seed"} {
		if !c.IsSet(flag) {
			continue
		}
		if cmp.Or(place, job.OnBoard) != job.OnBoard {
			return "", fmt.Errorf("--%s needs --on board", flag)
		}
		place = job.OnBoard
	}
	switch place {
	case "", job.InGo, job.OnReference, job.OnBoard:
		return cmp.Or(place, job.InGo), nil
	}
	return "", fmt.Errorf("--on must be go, refsim or board, not %q", place)
}

func readGuestInput(c *cli.Context, stdin io.Reader) ([]byte, error) {
	const shownBytes = 40
	path := c.String("input-file")
	switch {
	case c.IsSet("input") && c.IsSet("input-file"):
		return nil, errors.New("--input clashes with --input-file; leave one out")
	case path == "-":
		return io.ReadAll(io.LimitReader(stdin, guest.MaxInput+1))
	case c.IsSet("input-file"):
		return text.ReadFile(path)
	}
	input, err := value.Bytes(c.String("input"))
	if err != nil {
		shown := text.Clip(c.String("input"), shownBytes)
		return nil, fmt.Errorf("--input %q: %w; write bytes as 48690a, or as 0x48,0x69,10", shown, err)
	}
	return input, nil
}
