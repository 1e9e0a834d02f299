package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/guest"
)

// guestSource opens the examples. Its program copies one byte from the input to the output.
const guestSource = `  printf 'LES r0\nSKRIV r0\nSTOPP\n' > echo.s8asm` + "\n"

func guestCommand() *cli.Command {
	return &cli.Command{
		Name:        "guest",
		Usage:       "assemble and run programs for the SLEDE8 and Fortis machines",
		Description: "Example:\n" + guestSource + "  slxs guest run echo.s8asm --input 21 --on board",
		Subcommands: cmdline.Group("Commands", guestAsmCommand(), guestRunCommand()),
	}
}

func machineFlag() cli.Flag {
	return &cli.StringFlag{Name: "machine", Usage: "`slede8|fortis` the machine, if the file's name does not tell"}
}

// readMachine returns nil if the flag is not given.
func readMachine(c *cli.Context) (guest.Machine, error) {
	name := c.String("machine")
	if name == "" {
		return nil, nil
	}
	for _, machine := range load.GuestMachines() {
		if strings.EqualFold(machine.Name(), name) {
			return machine, nil
		}
	}
	return nil, fmt.Errorf("--machine must be slede8 or fortis, not %q", name)
}

func guestAsmCommand() *cli.Command {
	return &cli.Command{
		Name:        "asm",
		ArgsUsage:   "SOURCE -o FILE",
		Usage:       "assemble SLEDE8 (.s8asm) or Fortis (.asm, .fortis) into its own binary format",
		Description: "Example:\n" + guestSource + "  slxs guest asm echo.s8asm -o echo.s8",
		Flags:       []cli.Flag{outputFlag("write the binary to `FILE`"), machineFlag(), jsonFlag()},
		Action:      action(guestAsm),
	}
}

func guestAsm(c *cli.Context, con *console.Console) error {
	source, err := cmdline.Arguments(c, 1, 1)
	if err != nil {
		return err
	}
	machine, err := readMachine(c)
	if err != nil {
		return err
	}
	j := job.GuestAsm{Source: source, Machine: machine, Output: c.String("output")}
	if j.Output == "" {
		return errors.New("name the binary with -o FILE")
	}

	p, err := j.Do()
	if err != nil {
		return err
	}
	return report.GuestAsm(con, p, j.Output)
}
