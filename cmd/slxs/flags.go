package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/ihex"
)

// The flags that several commands share, and that say what to run. flags_board.go has those that say where.

const programHelp = `A PROGRAM is a source file, the name of a built-in example, a dump, a folder with mem0.hex to
mem3.hex, one of those four files, or - for stdin. Left out, it is ./output_files.`

// The headings of the shared flags in the help.
const (
	programHeading = "Program flags"
	portHeading    = "Port flags"
	verilogHeading = "Verilog flags"
)

func jsonFlag() cli.Flag { return cmdline.Switch("json", "print the result as one JSON object") }

func maxCyclesFlag() cli.Flag {
	limit := cmdline.Count{Value: cmdline.DefaultMaxCycles, Most: cmdline.MostCycles}
	return cmdline.CountFlag("max-cycles", "stop after `N` cycles", limit)
}

func outputFlag(usage string) *cli.StringFlag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage}
}

func printFlag() cli.Flag { return printFlagTo("print these variables and lists, before and after") }

// printNowFlag is printFlag for a command with no before and after.
func printNowFlag() cli.Flag { return printFlagTo("print these variables and lists") }

func printFlagTo(purpose string) cli.Flag {
	return &cli.StringSliceFlag{
		Name:    "print",
		Aliases: []string{"p"},
		Usage: "`NAMES` " + purpose + ". Write A,B for several, " +
			"A(2..5) for a part, and A=hex or A=hex16 for hex digits. " +
			"A=file:FILE saves raw bytes, as do file16: and file16le:",
	}
}

func sourceFlags() []cli.Flag {
	set := &cli.StringSliceFlag{
		Name:      "set",
		Category:  programHeading,
		KeepSpace: true,
		Usage: "`NAME=VALUE` first change a variable, a list, or a part such as t(2..5). " +
			"VALUE is a number, a list such as 1,2,3, digits after hex: or hex16:, " +
			"or a file of raw bytes after file:, file16: or file16le:",
	}
	constant := &cli.StringSliceFlag{
		Name:      "D",
		Category:  programHeading,
		KeepSpace: true,
		Usage:     "`NAME=VALUE` override a constant of the source",
	}
	pad := cmdline.Switch("u", "reserve at least five rows for literals, as the 2016 manual says")
	pad.Category = programHeading
	return []cli.Flag{set, constant, pad}
}

func programFlags() []cli.Flag {
	format := &cli.StringFlag{
		Name:        "input-format",
		Category:    programHeading,
		Usage:       "`word|byte` what the addresses in banks count",
		DefaultText: "detected",
	}
	return append(sourceFlags(), format)
}

// readLoadOptions reads programFlags and printFlag. outputs are the files that the command will write.
func readLoadOptions(c *cli.Context, outputs ...string) (load.Options, error) {
	options := load.Options{
		PadLiterals: c.Bool("u"),
		BankFormat:  ihex.Format(c.String("input-format")),
		Constants:   c.StringSlice("D"),
		Set:         c.StringSlice("set"),
		Print:       cmdline.SplitNames(c.StringSlice("print")),
		Outputs:     outputs,

		VerilogMacros: c.StringSlice("define"),
		OwnVerilog:    c.IsSet("rtl"),
	}
	switch options.BankFormat {
	case ihex.Detect, ihex.Word, ihex.Byte:
		return options, nil
	}
	return options, fmt.Errorf("--input-format must be word or byte, not %q", options.BankFormat)
}

// readProgram reads the command's one optional PROGRAM, and how to load it.
func readProgram(c *cli.Context, outputs ...string) (job.Input, error) {
	name, err := cmdline.Arguments(c, 0, 1)
	if err != nil {
		return job.Input{}, err
	}
	options, err := readLoadOptions(c, outputs...)
	return job.Input{Name: name, Options: options}, err
}
