package main

import (
	"cmp"
	"fmt"
	"math"
	"net"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
)

func boardCommand() *cli.Command {
	return &cli.Command{
		Name:        "board",
		Usage:       "work on a flashed board in place, serve the simulated one, or export its Verilog",
		Description: "Example:\n  slxs board status --port /dev/ttyUSB1",
		Subcommands: slices.Concat(
			cmdline.Group("Work on a flashed board",
				statusCommand(), verifyCommand(), writeCommand(), resumeCommand(), stopCommand(), readCommand()),
			cmdline.Group("Work with the Verilog", serveCommand(), exportCommand()),
		),
	}
}

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  "serve",
		Usage: "run the simulated board until stopped",
		Description: `The first line printed is the port to use.

Example:
  slxs board serve --listen 5555`,
		Flags: []cli.Flag{
			&cli.StringFlag{
				Name:        "listen",
				Usage:       "serve on TCP at `ADDR`: PORT for loopback, or HOST:PORT",
				DefaultText: "a pseudo-terminal",
			},
			rtlFlag(),
			defineFlag(),
			powerSeedFlag("1"),
			netlistFlag(),
		},
		Action: action(serveBoard),
	}
}

func serveBoard(c *cli.Context, con *console.Console) error {
	if _, err := cmdline.Arguments(c, 0, 0); err != nil {
		return err
	}
	board, err := readBoard(c, noPort)
	if err != nil {
		return err
	}
	board.Port = noPort // SLXS_PORT is for its clients
	j := job.Serve{Board: board}
	if c.IsSet("listen") {
		j.Listen, err = listenAddress(c.String("listen"))
		if err != nil {
			return err
		}
	}
	j.Ready = func(port string) {
		con.Printf("%s", port)
		con.Notef(`the simulated board is ready: try "slxs cosim aes --port %s"; Ctrl-C stops it`, port)
	}
	return j.Do(c.Context, con)
}

// listenAddress stays on loopback unless the address names a host.
func listenAddress(address string) (string, error) {
	hostPort := strings.TrimPrefix(address, "tcp://")
	if !strings.Contains(hostPort, ":") {
		hostPort = ":" + hostPort
	}
	host, digits, splitErr := net.SplitHostPort(hostPort)
	number, numberErr := text.ParseCount(digits, 0, math.MaxUint16)
	if splitErr != nil || numberErr != nil {
		return "", fmt.Errorf("--listen %q: write a port, such as 5555, or HOST:PORT", address)
	}
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), fmt.Sprint(number)), nil
}

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:        "export",
		ArgsUsage:   "DIR",
		Usage:       "write the built-in Verilog to a new folder, for use with --rtl",
		Description: "Example:\n  slxs board export my-rtl",
		Flags: []cli.Flag{
			cmdline.Switch("example", "write a SystemVerilog project instead, whose core stalls and overlaps"),
		},
		Action: action(export),
	}
}

func export(c *cli.Context, con *console.Console) error {
	dir, err := cmdline.Arguments(c, 1, 1)
	if err != nil {
		return err
	}
	j := job.Export{Dir: dir, Example: c.Bool("example")}
	if err := j.Do(); err != nil {
		return err
	}
	if j.Example {
		con.Printf("wrote the example, which needs --any-clocks; its file list for --rtl is %s", j.ExampleList())
		return nil
	}
	con.Printf("wrote the Verilog; the core is %s", filepath.Join(dir, "slxs_core.v"))
	return nil
}
