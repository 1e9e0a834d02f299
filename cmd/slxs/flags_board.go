package main

import (
	"cmp"
	"fmt"
	"math"
	"os"

	"github.com/urfave/cli/v2"

	"slxs/board"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/cmd/internal/target"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/rtl"
)

const (
	slowestBaud = 50
	fastestBaud = 12_000_000
	// noPort is the fallback of a command that can do without one.
	noPort = ""
)

// portFlags are for a command that never simulates the board. fallback says what it does with no port.
func portFlags(fallback string) []cli.Flag {
	return linkFlags(
		portFlag(fallback),
		baudFlag("the serial rate, `N` bits a second", usualBaud),
		timeoutFlag(board.DefaultTimeout.String()),
	)
}

// portOrSimulatedFlags are for a command that simulates the board when it has no port.
func portOrSimulatedFlags(fallback string) []cli.Flag {
	return linkFlags(
		portFlag(fallback),
		baudFlag("the serial rate, `N` bits a second; the simulated board ignores it", usualBaud),
		timeoutFlag(fmt.Sprintf("%v, or %v for the simulated board", board.DefaultTimeout, virtual.DefaultTimeout)),
	)
}

func linkFlags(port *cli.StringFlag, baud, timeout *cli.GenericFlag) []cli.Flag {
	port.Category = portHeading
	baud.Category = portHeading
	timeout.Category = portHeading
	return []cli.Flag{port, baud, timeout}
}

func portFlag(fallback string) *cli.StringFlag {
	return &cli.StringFlag{
		Name:        "port",
		Usage:       "the board's `PORT`: a device, tcp://host:port, rfc2217://host:port or auto",
		DefaultText: "$SLXS_PORT, or else " + fallback,
	}
}

var usualBaud = fmt.Sprint("a known board's own, or else ", rtl.DefaultBaud)

func baudFlag(usage, fallback string) *cli.GenericFlag {
	flag := cmdline.CountFlag("baud", usage, cmdline.Count{Least: slowestBaud, Most: fastestBaud})
	flag.EnvVars = []string{"SLXS_BAUD"}
	flag.DefaultText = "$SLXS_BAUD, or else " + fallback
	return flag
}

func timeoutFlag(fallback string) *cli.GenericFlag {
	return cmdline.DurationFlag("timeout", "the longest `TIME` to wait without progress", fallback)
}

func rtlFlag() cli.Flag {
	return &cli.StringFlag{
		Name:        "rtl",
		Category:    verilogHeading,
		Usage:       "use the Verilog in `PROJECT`: a folder, or a .f file list",
		DefaultText: "built in",
	}
}

func defineFlag() cli.Flag {
	return &cli.StringSliceFlag{
		Name:     "define",
		Category: verilogHeading,
		Usage:    "`NAME[=VALUE]` define a Verilog macro",
	}
}

func powerSeedFlag(fallback string) cli.Flag {
	seeds := cmdline.Count{Least: 1, Most: math.MaxInt32}
	flag := cmdline.CountFlag("power-seed", "power the simulated board up from seed `N`", seeds)
	flag.Category = verilogHeading
	flag.DefaultText = fallback
	return flag
}

func anyClocksFlag() cli.Flag {
	return cmdline.Switch("any-clocks", "check everything but the clocks, for a core that stalls or overlaps")
}

func netlistFlag() cli.Flag {
	return &cli.StringFlag{
		Name:     "netlist",
		Category: verilogHeading,
		Usage:    "simulate what Yosys synthesises for `BOARD`: " + rtl.BoardNames() + ", or one in --rtl",
	}
}

// readLink reads portFlags. The port is that of the flag, or else of the environment, or else fallback.
func readLink(c *cli.Context, fallback string) (target.Link, error) {
	link := target.Link{Port: cmp.Or(os.Getenv("SLXS_PORT"), fallback), Timeout: cmdline.DurationOf(c, "timeout")}
	if c.IsSet("baud") {
		link.Baud = int(cmdline.CountOf(c, "baud"))
	}
	if !c.IsSet("port") {
		return link, nil
	}
	link.Port = c.String("port")
	return link, port.Check(link.Port)
}

// simulatedOnly are the flags that mean the simulated board.
var simulatedOnly = []string{"rtl", "define", "netlist", "wave", "power-seed", "coverage"}

// readBoard is readLink for a command that can also simulate the board.
func readBoard(c *cli.Context, fallback string) (target.Choice, error) {
	link, err := readLink(c, fallback)
	if err != nil {
		return target.Choice{}, err
	}
	for _, name := range simulatedOnly {
		if !c.IsSet(name) {
			continue
		}
		if c.IsSet("port") {
			clash := fmt.Errorf("--%s is for the simulated board, so it clashes with --port; leave one out", name)
			return target.Choice{}, clash
		}
		if c.String(name) == "" {
			return target.Choice{}, fmt.Errorf("--%s is empty", name)
		}
		link.Port = noPort
	}
	choice := target.Choice{
		Link:    link,
		RTL:     c.String("rtl"),
		Defines: c.StringSlice("define"),
		Netlist: c.String("netlist"),
	}
	if c.IsSet("power-seed") {
		choice.PowerSeed = int32(cmdline.CountOf(c, "power-seed"))
	}
	return choice, nil
}
