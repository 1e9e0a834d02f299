package main

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/board/virtual"
	"slxs/internal/atomicfile"
	"slxs/rtl"
)

func (con *console) boardCommand() *cli.Command {
	return &cli.Command{
		Name:        "board",
		Usage:       "serve the simulated board, or export its Verilog",
		Description: "Example:\n  slxs board serve",
		Subcommands: []*cli.Command{{
			Name:        "serve",
			Usage:       "run the simulated board until stopped",
			Description: "The first line printed is the port to use.\n\nExample:\n  slxs board serve --listen 5555",
			Flags: []cli.Flag{
				&cli.StringFlag{Name: "listen", Usage: "serve on TCP at `ADDR`: PORT for loopback, or HOST:PORT"},
				rtlFlag(), netlistFlag(),
			},
			Action: con.serve,
		}, {
			Name: "export", ArgsUsage: "DIR",
			Usage:       "write the built-in Verilog to a new folder, for use with --rtl",
			Description: "Example:\n  slxs board export my-rtl",
			Action:      con.export,
		}},
	}
}

func (con *console) serve(c *cli.Context) error {
	if _, err := arguments(c, 0, 0); err != nil {
		return err
	}
	t, err := con.target(c, "")
	if err != nil {
		return err
	}
	var listener net.Listener
	if c.IsSet("listen") {
		if listener, err = listen(c.String("listen")); err != nil {
			return err
		}
		defer listener.Close()
	}
	model, err := t.build(c.Context)
	if err != nil {
		return err
	}
	simulated, err := model.Start(virtual.Power{})
	if err != nil {
		return trouble(err)
	}
	defer simulated.Close()

	name := simulated.Port()
	if listener != nil {
		name = "tcp://" + listener.Addr().String()
	}
	con.printf("%s", name)
	con.notef("the simulated board is ready: try \"slxs cosim aes --port %s\"; Ctrl-C stops it", name)
	if listener != nil {
		return trouble(simulated.Serve(c.Context, listener))
	}
	return trouble(simulated.Wait(c.Context))
}

// listen stays on loopback unless the address names a host.
func listen(address string) (net.Listener, error) {
	hostPort := strings.TrimPrefix(address, "tcp://")
	if !strings.Contains(hostPort, ":") {
		hostPort = ":" + hostPort
	}
	host, number, err := net.SplitHostPort(hostPort)
	if _, numberErr := strconv.ParseUint(number, 10, 16); err != nil || numberErr != nil {
		return nil, fmt.Errorf("--listen %q: write a port, such as 5555, or HOST:PORT", address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, number))
	if err != nil {
		return nil, trouble(fmt.Errorf("%w; choose another address, or port 0 for any free one", err))
	}
	return listener, nil
}

func (con *console) export(c *cli.Context) error {
	dir, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty; name a new folder", dir)
	}
	if err := atomicfile.WriteAll(dir, rtl.Embedded()); err != nil {
		return err
	}
	con.printf("wrote the Verilog; the core is %s", filepath.Join(dir, "slxs_core.v"))
	return nil
}
