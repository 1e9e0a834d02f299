package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"slxs/board/virtual"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/internal/atomicfile"
	"slxs/internal/interrupt"
	"slxs/rtl"
	"slxs/rtl/examples"
)

// Serve runs the simulated board for other processes.
type Serve struct {
	Board target.Choice
	// Listen is a TCP address. If it is empty, clients open the pseudo-terminal.
	Listen string
	// Ready hears the port that clients should use.
	Ready func(port string)
}

// Do returns nil when ctx ends, unless the design has failed or did not get through its final blocks.
func (j Serve) Do(ctx context.Context, listener notice.Listener) error {
	t, err := target.New(j.Board, listener)
	if err != nil {
		return err
	}
	err = j.serve(ctx, t, listener)
	if errors.As(err, new(*virtual.Failure)) {
		return failure.Check.Of(err)
	}
	return failure.Trouble.Of(err)
}

func (j Serve) serve(ctx context.Context, t *target.Target, listener notice.Listener) error {
	var socket net.Listener
	if j.Listen != "" {
		var err error
		socket, err = net.Listen("tcp", j.Listen)
		if err != nil {
			return fmt.Errorf("%w; choose another address, or port 0 for any free one", err)
		}
		defer socket.Close()
	}
	simulated, err := t.Start(ctx)
	if err != nil {
		return err
	}
	err = j.offer(ctx, simulated, socket)
	slow := time.AfterFunc(time.Second, func() { listener.Step("waiting for the design to finish its final blocks") })
	defer slow.Stop()
	return cmp.Or(interrupt.Despite(simulated.Finish()), err) // the signal itself runs the final blocks
}

func (j Serve) offer(ctx context.Context, simulated *virtual.Board, socket net.Listener) error {
	if socket == nil {
		j.Ready(simulated.Port())
		return simulated.Wait(ctx)
	}
	j.Ready("tcp://" + socket.Addr().String())
	return simulated.Serve(ctx, socket)
}

// Export writes the built-in Verilog, or the example project, to a new folder.
type Export struct {
	Dir     string
	Example bool
}

// Do refuses a folder that holds anything.
func (j Export) Do() error {
	if entries, _ := os.ReadDir(j.Dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty; name a new folder", j.Dir)
	}
	if j.Example {
		return atomicfile.WriteAll(j.Dir, examples.Eager())
	}
	return atomicfile.WriteAll(j.Dir, rtl.Embedded())
}

// ExampleList returns where Do puts the example's file list.
func (j Export) ExampleList() string {
	return filepath.Join(j.Dir, examples.EagerList)
}
