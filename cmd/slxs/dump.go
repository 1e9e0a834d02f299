package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/board"
	"slxs/board/port"
)

func (con *console) dumpCommand() *cli.Command {
	return &cli.Command{
		Name: "dump", ArgsUsage: "[PROGRAM]",
		Usage: "stop a board's core and write its memory as a dump",
		Description: "Writes every row that is not all zero. If a PROGRAM is named, it writes all of that\n" +
			"program's rows too, so that the file compares with that of \"slxs run --dump\".\n\n" +
			"Example:\n  slxs dump aes --port /dev/ttyUSB1 -o board.txt",
		Flags: slices.Concat(portFlags("default: auto"), programFlags(), []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Value: "-", DefaultText: "stdout", Usage: "write to `FILE`"},
		}),
		Action: con.dump,
	}
}

func (con *console) dump(c *cli.Context) (err error) {
	p := &program{}
	if c.NArg() > 0 {
		if p, err = con.loadArgument(c); err != nil {
			return err
		}
	}
	if err := refuseOverwrite(c.String("output"), p.name); err != nil {
		return err
	}
	t, err := con.target(c, port.Auto)
	if err != nil {
		return err
	}
	return t.with(c.Context, func(b *board.Board) error {
		if _, err := b.Stop(c.Context); err != nil {
			return err
		}
		// Most of memory is usually zero, which a hash shows far sooner than a read.
		memory := new(slxs.Memory)
		used, err := b.Differing(c.Context, memory)
		if err == nil {
			err = b.Read(c.Context, memory, used...)
		}
		if err != nil {
			return err
		}
		return con.writeOutput(c.String("output"), memory.Dump(len(p.Image)))
	})
}
