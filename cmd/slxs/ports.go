package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/board/port"
)

func (con *console) portsCommand() *cli.Command {
	return &cli.Command{
		Name:        "ports",
		Usage:       "list serial ports, and mark known boards",
		Description: "A '*' marks the ports that --port auto probes. Nothing is sent to any.\n\nExample:\n  slxs ports",
		Flags:       []cli.Flag{jsonFlag()},
		Action:      con.ports,
	}
}

func (con *console) ports(c *cli.Context) error {
	if _, err := arguments(c, 0, 0); err != nil {
		return err
	}
	ports := port.List()
	for _, p := range ports {
		mark, about := " ", p.Board
		if p.Candidate {
			mark = "*"
		}
		if p.Programming {
			about += " (programming channel)"
		}
		con.printf("%s", strings.TrimRight(mark+" "+p.Name+"  "+p.USB+"  "+about, " "))
	}
	if len(ports) == 0 {
		con.notef("no serial ports; with no board, \"slxs board serve\" simulates one")
	}
	con.printJSON(map[string]any{"ports": ports})
	return nil
}
