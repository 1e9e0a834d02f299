package main

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"slxs/board"
	"slxs/board/bitstream"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/rtl"
)

const fastestBaud = 12_000_000

func portFlags(usage string) []cli.Flag {
	baud := countFlag("baud", "the serial rate, `N` bits a second", rtl.DefaultBaud, 50, fastestBaud)
	baud.EnvVars = []string{"SLXS_BAUD"}
	timeout := duration(board.DefaultTimeout)
	return []cli.Flag{
		&cli.StringFlag{Name: "port", Usage: "the board's `PORT`: a device, tcp://host:port or auto (" + usage + ") [$SLXS_PORT]"},
		baud,
		&cli.GenericFlag{Name: "timeout", Usage: "the longest `TIME` to wait without progress", Value: &timeout},
	}
}

// timeoutOf returns 0 if the flag is not given.
func timeoutOf(c *cli.Context) time.Duration {
	if !c.IsSet("timeout") {
		return 0
	}
	return time.Duration(*c.Generic("timeout").(*duration))
}

func rtlFlag() cli.Flag {
	return &cli.StringFlag{Name: "rtl", Usage: "use the Verilog in `DIR`, a copy of the rtl folder"}
}

func netlistFlag() cli.Flag {
	return &cli.StringFlag{Name: "netlist", Usage: "simulate what Yosys synthesises for `BOARD`: " + rtl.BoardNames()}
}

// A target is the board that the flags choose: the one on a port, or else a simulated one.
type target struct {
	con     *console
	port    string
	baud    int
	options board.Options
	model   virtual.Options
	netlist *rtl.Board
}

// target reads the flags. With no port among them, the port is fallback, and "" means the simulated board.
func (con *console) target(c *cli.Context, fallback string) (*target, error) {
	t := &target{con: con, port: c.String("port"), options: board.Options{Timeout: timeoutOf(c), Progress: con.progress.update}}
	takesPort := findFlag(c.Command, "port") != nil
	if takesPort {
		t.baud = int(countOf(c, "baud"))
	}
	for _, name := range []string{"rtl", "netlist", "wave"} {
		switch {
		case !c.IsSet(name):
		case c.IsSet("port"):
			return nil, errors.New("--" + name + " is for the simulated board, so it clashes with --port; leave one out")
		case c.String(name) == "":
			return nil, errors.New("--" + name + " is empty")
		default:
			return t, t.chooseModel(c)
		}
	}
	if !c.IsSet("port") {
		if t.port = os.Getenv("SLXS_PORT"); t.port == "" || !takesPort {
			t.port = fallback
		}
		if t.port == "" {
			return t, nil
		}
	}
	return t, port.Check(t.port)
}

func (t *target) chooseModel(c *cli.Context) (err error) {
	if dir := c.String("rtl"); dir != "" {
		t.model.Sources, err = rtl.Load(dir)
	}
	if name := c.String("netlist"); name != "" && err == nil {
		t.netlist = new(rtl.Board)
		*t.netlist, err = rtl.FindBoard(name)
	}
	return err
}

func (t *target) simulated() bool { return t.port == "" }

func (t *target) build(ctx context.Context) (*virtual.Model, error) {
	if t.netlist != nil && t.model.Netlist == nil {
		var err error
		options := bitstream.Options{Board: *t.netlist, Sources: t.model.Sources, Step: t.con.noteStep}
		if t.model.Netlist, err = bitstream.Netlist(ctx, options); err != nil {
			return nil, trouble(err)
		}
	}
	options := t.model
	options.Building = func() { t.con.notef("building the simulated board with Verilator; it is cached for next time") }
	model, err := virtual.Build(ctx, options)
	return model, trouble(err)
}

// with connects and calls use. An error from use is the board's, unless it has an exit code.
func (t *target) with(ctx context.Context, use func(*board.Board) error) error {
	if t.simulated() {
		model, err := t.build(ctx)
		if err != nil {
			return err
		}
		return trouble(model.With(ctx, virtual.Power{}, t.options, func(_ *virtual.Board, b *board.Board) error { return use(b) }))
	}
	b, err := port.Connect(ctx, t.port, t.baud, t.options)
	if err != nil {
		return trouble(err)
	}
	defer b.Close()
	return trouble(use(b))
}

// announce says so if the board is simulated.
func (t *target) announce() {
	if !t.simulated() {
		return
	}
	design := "the Verilog"
	if t.netlist != nil {
		design = "the netlist for " + t.netlist.Name
	}
	t.con.notef("no port given, so the board is simulated: %s under Verilator, behind a pseudo-terminal", design)
}
