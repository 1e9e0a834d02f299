package console

import (
	"context"
	"errors"
	"fmt"

	"slxs/cmd/internal/failure"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/diag"
	"slxs/internal/interrupt"
)

const exitInterrupted = 130

var exitCodes = map[failure.Class]int{
	failure.Check:    1,
	failure.BadInput: 2,
	failure.Trouble:  3,
	failure.Limit:    4,
}

// ErrShown is a failure of which the output has said all. It only decides the exit code, by its class.
var ErrShown = errors.New("see above")

// ErrFailed is ErrShown for a failed check.
var ErrFailed = failure.Check.Of(ErrShown)

// Finish reports a command's error, and returns the exit code.
func (c *Console) Finish(ctx context.Context, err error) int {
	c.progress.clear()
	if err == nil {
		err = c.writeErr
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil && interrupt.Explains(err):
		return c.Abandon()
	case !errors.Is(err, ErrShown):
		c.showError(err)
	}
	return exitCodes[failure.ClassOf(err)]
}

// Abandon reports an interrupt, and returns its exit code. The command may still be running in another goroutine.
func (c *Console) Abandon() int {
	c.abandoned.Do(func() {
		c.progress.clear()
		if c.JSON && !c.printedJSON.Load() {
			fmt.Fprintln(c.stdout, `{"error":"interrupted"}`)
		}
		c.Notef("slxs: interrupted")
	})
	return exitInterrupted
}

func (c *Console) showError(err error) {
	message := hint.Message(err)
	if !c.printedJSON.Load() {
		c.PrintJSON(map[string]string{"error": message})
	}
	// An error with a place starts with it, so that editors can follow it.
	var list *diag.List
	var one *diag.Problem
	if errors.As(err, &list) || errors.As(err, &one) {
		c.Notef("%s", message)
	} else {
		c.Notef("slxs: %s", message)
	}
}
