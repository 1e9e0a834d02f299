package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/guest"
	"slxs/internal/text"
)

const defaultMaxSteps = 1_000_000

func (con *console) guestCommand() *cli.Command {
	machineFlag := func() cli.Flag {
		return &cli.StringFlag{Name: "machine", Usage: "`slede8|fortis`, if the file's name does not tell"}
	}
	return &cli.Command{
		Name:        "guest",
		Usage:       "assemble and run programs for the SLEDE8 and Fortis machines",
		Description: "Example:\n  slxs guest run hello.s8asm --on board",
		Subcommands: []*cli.Command{{
			Name: "asm", ArgsUsage: "SOURCE",
			Usage:       "assemble SLEDE8 (.s8asm) or Fortis (.asm, .fortis) into its own binary format",
			Description: "Example:\n  slxs guest asm hello.s8asm -o hello.s8",
			Flags:       []cli.Flag{&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the binary to `FILE`"}, machineFlag(), jsonFlag()},
			Action:      con.guestAsm,
		}, {
			Name: "run", ArgsUsage: "FILE",
			Usage:       "run a guest's source or binary, and write its output to stdout",
			Description: "Example:\n  slxs guest run echo.s8asm --input 48690a --on refsim",
			Flags: slices.Concat([]cli.Flag{
				&cli.StringFlag{Name: "input", Usage: "the guest's input, as `HEX` digits"},
				&cli.StringFlag{Name: "input-file", Usage: "take the input from `FILE`; - is stdin"},
				countFlag("max-steps", "stop after `N` guest instructions", defaultMaxSteps, 0, guest.MaxSteps),
				&cli.StringFlag{Name: "on", Usage: "`go|refsim|board`: the last two run the interpreter written in SLXS (default: go, or board with --port)"},
				machineFlag(),
			}, portFlags("default: a simulated board"), []cli.Flag{rtlFlag(), jsonFlag()}),
			Action: con.guestRun,
		}},
	}
}

func (con *console) guestAsm(c *cli.Context) error {
	name, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	output := c.String("output")
	if output == "" {
		return errors.New("name the binary with -o FILE")
	}
	if err := refuseOverwrite(output, name); err != nil {
		return err
	}
	p, isSource, err := loadGuest(name, c.String("machine"))
	if err != nil {
		return err
	}
	if !isSource {
		return fmt.Errorf("%s is a binary, not source; \"slxs guest run\" takes it as it is", name)
	}
	if err := con.writeOutput(output, p.Binary); err != nil {
		return err
	}
	if !isStdout(output) {
		con.printf("wrote %s: %s for %s", output, text.Count(len(p.Binary), "byte"), p.Machine.Name())
	}
	con.printJSON(map[string]any{"file": output, "bytes": len(p.Binary), "machine": p.Machine.Name()})
	return nil
}
