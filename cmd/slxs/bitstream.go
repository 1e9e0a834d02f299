package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"slxs/board"
	"slxs/board/bitstream"
	"slxs/board/port"
	"slxs/internal/tool"
	"slxs/rtl"
)

// bootTime allows for the FPGA to load itself, and for its serial port to come back.
const bootTime = 10 * time.Second

func (con *console) bitstreamCommand() *cli.Command {
	return &cli.Command{
		Name:        "bitstream",
		Usage:       "build the FPGA image for a board, and load it",
		Description: "It needs Yosys, nextpnr-ice40 and icepack.\n\nExample:\n  slxs bitstream --board icebreaker --program",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "board", Usage: "the board's `NAME`: " + rtl.BoardNames()},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the image to `FILE` (default: slxs-NAME.bin)"},
			countFlag("clock", "run at the rate nearest to `N` MHz", bitstream.DefaultClockHz/1_000_000, 16, 100),
			switchFlag("program", "load the image into the board, and wait for the core to answer"),
		}, portFlags("default: auto"), []cli.Flag{rtlFlag(), jsonFlag()}),
		Action: con.bitstream,
	}
}

type bitstreamReport struct {
	File       string  `json:"file"`
	LogicCells int     `json:"logic_cells"`
	BlockRAMs  int     `json:"block_rams"`
	SPRAMs     int     `json:"sprams"`
	FmaxMHz    float64 `json:"fmax_mhz"`
	ClockMHz   float64 `json:"clock_mhz"`
	Baud       int     `json:"baud"`
	Port       string  `json:"port,omitempty"`
}

func bitstreamOptions(c *cli.Context) (options bitstream.Options, err error) {
	if _, err := arguments(c, 0, 0); err != nil {
		return options, err
	}
	if !c.IsSet("board") {
		return options, errors.New("name the board with --board: " + rtl.BoardNames())
	}
	options.Baud, options.ClockHz = int(countOf(c, "baud")), int(countOf(c, "clock"))*1_000_000
	if options.Board, err = rtl.FindBoard(c.String("board")); err != nil {
		return options, err
	}
	if options.Sources, err = rtl.Load(c.String("rtl")); err != nil {
		return options, err
	}
	return options, options.Check()
}

func (con *console) bitstream(c *cli.Context) error {
	options, err := bitstreamOptions(c)
	if err != nil {
		return err
	}
	portName := cmp.Or(c.String("port"), os.Getenv("SLXS_PORT"), port.Auto)
	if c.Bool("program") {
		// Before the slow part.
		if err := cmp.Or(port.Check(portName), trouble(tool.Need(options.Board.Programmer[0]))); err != nil {
			return err
		}
	}
	options.Step = con.noteStep
	image, err := bitstream.Build(c.Context, options)
	if err != nil {
		return trouble(err)
	}
	data, err := os.ReadFile(image.Path)
	if err != nil {
		return trouble(err)
	}
	report := bitstreamReport{
		File: cmp.Or(c.String("output"), "slxs-"+options.Board.Name+".bin"), Baud: options.Baud,
		LogicCells: image.LogicCells.Used, BlockRAMs: image.BlockRAMs.Used, SPRAMs: image.SPRAMs.Used,
		FmaxMHz: math.Floor(image.FmaxMHz*100) / 100, ClockMHz: float64(image.ClockHz) / 1e6,
	}
	if err := con.writeOutput(report.File, data); err != nil {
		return err
	}
	say := con.printf
	if isStdout(report.File) {
		say = con.notef
	}
	say("wrote %s: %g MHz, %d baud\n  timing closes up to %.2f MHz\n  %d of %d logic cells, %d of %d block RAMs, %d of %d SPRAMs",
		report.File, report.ClockMHz, report.Baud, report.FmaxMHz, image.LogicCells.Used, image.LogicCells.Available,
		image.BlockRAMs.Used, image.BlockRAMs.Available, image.SPRAMs.Used, image.SPRAMs.Available)

	if c.Bool("program") {
		con.notef("loading it with %s", options.Board.Programmer[0])
		plugged := slices.ContainsFunc(port.List(), func(p port.Info) bool { return p.Board == options.Board.Name })
		if err := bitstream.Program(c.Context, options.Board, image, plugged); err != nil {
			return trouble(err)
		}
		b, err := awaitCore(c.Context, portName, options.Baud, cmp.Or(timeoutOf(c), bootTime))
		if err != nil {
			return trouble(err)
		}
		defer b.Close()
		report.Port = b.Name()
		say("the core answers on %s, at %g MHz", b.Name(), float64(b.Info().ClockHz)/1e6)
	}
	con.printJSON(report)
	return nil
}

func awaitCore(ctx context.Context, name string, baud int, patience time.Duration) (*board.Board, error) {
	for deadline := time.Now().Add(patience); ; time.Sleep(200 * time.Millisecond) {
		b, err := port.Connect(ctx, name, baud, board.Options{Timeout: min(patience, board.DefaultTimeout)})
		if err == nil || ctx.Err() != nil {
			return b, err
		}
		if time.Now().After(deadline) {
			return nil, fmt.Errorf("the image is loaded, but the core does not answer. A programmer can leave the serial port detached: "+
				"plug the board in again, and try \"slxs cosim aes --port auto\".\n%w", err)
		}
	}
}
