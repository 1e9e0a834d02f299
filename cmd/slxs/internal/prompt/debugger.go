package prompt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"slxs/cmd/internal/failure"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/interrupt"
	"slxs/refsim/debug"
)

// Debugger hands lines to a session until the input ends.
// In a script, a bad command is reported and skipped, and decides the exit code.
func Debugger(ctx context.Context, con *console.Console, session *debug.Session) error {
	// From here Ctrl-C ends only the run under way.
	signal.Reset(os.Interrupt)
	input := newPrompt(con, "(slxs) ")
	var badCommand error
	line := "where"
	for {
		err := runLine(ctx, con, session, line)
		if errors.Is(err, debug.ErrBoard) {
			return failure.Trouble.Of(err)
		}
		if errors.Is(err, debug.ErrQuit) || con.Broken() {
			break
		}
		if err != nil && input.interactive() {
			con.Notef("%v", err)
		} else if err != nil {
			con.Notef("slxs: line %d: %v", input.lines, err)
			badCommand = failure.BadInput.Of(console.ErrShown)
		}

		line, err = input.next(ctx)
		if err == io.EOF {
			break
		}
		if err != nil {
			return failure.BadInput.Of(fmt.Errorf("cannot read command %d: %w", input.lines, err))
		}
	}
	if session.Disagreed() {
		return console.ErrFailed
	}
	return badCommand
}

func runLine(ctx context.Context, con *console.Console, session *debug.Session, line string) error {
	ctx, stop := interrupt.On(ctx, os.Interrupt)
	output, err := session.Do(ctx, line)
	stop() // before printing, which may block
	if output != "" {
		con.Printf("%s", strings.TrimSuffix(output, "\n"))
	}
	return err
}
