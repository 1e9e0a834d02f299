package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs/board/bitstream"
	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/report"
	"slxs/rtl"
)

const hzPerMHz = 1_000_000

func bitstreamCommand() *cli.Command {
	rates := cmdline.Count{Value: bitstream.DefaultClockHz / hzPerMHz, Least: 16, Most: 100}
	clock := cmdline.CountFlag("clock", "run at the rate nearest to `N` MHz, or fail if that misses timing", rates)
	clock.DefaultText = fmt.Sprint(rates.Value, ", or 50 on an ECP5, or a lower rate if the design needs one")
	output := outputFlag("write the image to `FILE`")
	output.DefaultText = "slxs-BOARD.bin"
	own := []cli.Flag{
		&cli.StringFlag{Name: "board", Usage: "build for `BOARD`: " + rtl.BoardNames() + ", or one in --rtl"},
		output,
		clock,
		cmdline.Switch("program", "load the image into the board, and wait for the core to answer"),
		cmdline.Switch("no-check", "do not co-simulate the netlist of your own design first"),
	}
	waits := fmt.Sprintf("%v, or %gs if the board must be plugged in again", job.BootTime, job.ReplugTime.Seconds())
	link := linkFlags(
		portFlag(port.Auto),
		baudFlag("build the image for `N` bits a second", "the board's own"),
		cmdline.DurationFlag("timeout", "with --program, the longest `TIME` to wait for the core", waits),
	)
	return &cli.Command{
		Name:  "bitstream",
		Usage: "build the FPGA image for a board, and load it",
		Description: `Name the board with --board. The build needs Yosys, with nextpnr-ice40 and icepack,
or with nextpnr-ecp5 and ecppack for a ULX3S.

Example:
  slxs bitstream --board icebreaker --program`,
		Flags:  slices.Concat(own, link, []cli.Flag{rtlFlag(), defineFlag(), jsonFlag()}),
		Action: action(buildImage),
	}
}

func buildImage(c *cli.Context, con *console.Console) error {
	if _, err := cmdline.Arguments(c, 0, 0); err != nil {
		return err
	}
	if !c.IsSet("board") {
		return errors.New("name the board with --board: " + rtl.BoardNames())
	}
	link, err := readLink(c, port.Auto)
	if err != nil {
		return err
	}
	results := report.NewBitstream(con, c.String("output"))
	j := job.Bitstream{
		Board:   c.String("board"),
		RTL:     c.String("rtl"),
		Defines: c.StringSlice("define"),
		Link:    link,
		Program: c.Bool("program"),
		NoCheck: c.Bool("no-check"),
	}
	built := false
	j.Built = func(image *job.Image) error {
		built = true
		return results.Built(image)
	}
	if c.IsSet("clock") {
		j.ClockHz = int(cmdline.CountOf(c, "clock")) * hzPerMHz
	}

	answer, err := j.Do(c.Context, con)
	file := cmp.Or(c.String("output"), "slxs-"+j.Board+".bin")
	if !built && len(load.Start(file)) > 0 {
		con.Warn(fmt.Errorf("no image was built, so %s is still the old one", file))
	}
	if err != nil {
		return results.Failed(err)
	}
	results.Finish(answer)
	return nil
}
