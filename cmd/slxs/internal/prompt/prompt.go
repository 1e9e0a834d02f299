// Package prompt reads what the user types, a line at a time.
package prompt

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"golang.org/x/term"

	"slxs/cmd/internal/failure"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/interrupt"
	"slxs/refsim/debug"
)

const (
	longestLine   = 1 << 20
	byteOrderMark = "\ufeff"
	ctrlC         = 3
	ctrlU         = 21
)

// A prompt reads lines: with editing and history on a terminal, and plainly from anything else.
type prompt struct {
	in       *os.File
	editor   *term.Terminal
	scanner  *bufio.Scanner
	lines    int
	previous string
}

func newPrompt(con *console.Console, text string) *prompt {
	p := &prompt{in: con.Stdin}
	if !con.Interactive() {
		p.scanner = bufio.NewScanner(con.Stdin)
		p.scanner.Buffer(nil, longestLine)
		return p
	}
	screen := struct {
		io.Reader
		io.Writer
	}{ctrlCClears{con.Stdin}, con}
	p.editor = term.NewTerminal(screen, text)
	return p
}

func (p *prompt) interactive() bool { return p.editor != nil }

// next returns the next line, or io.EOF. On a terminal, an empty line repeats the one before.
func (p *prompt) next(ctx context.Context) (string, error) {
	p.lines++
	if !p.interactive() {
		return awaitLine(ctx, p.scan)
	}

	// The terminal is raw only while a line is typed, so that Ctrl-C is a signal during a run.
	fd := int(p.in.Fd())
	cooked, err := term.MakeRaw(fd)
	if err != nil {
		return "", err
	}
	defer term.Restore(fd, cooked)
	if width, height, err := term.GetSize(fd); err == nil && width > 0 {
		_ = p.editor.SetSize(width, height) // it only fails to repaint
	}
	line, err := awaitLine(ctx, p.editor.ReadLine)
	p.previous = cmp.Or(strings.TrimSpace(line), p.previous)
	return p.previous, err
}

func (p *prompt) scan() (string, error) {
	if !p.scanner.Scan() {
		return "", cmp.Or(p.scanner.Err(), io.EOF)
	}
	return strings.TrimPrefix(p.scanner.Text(), byteOrderMark), nil
}

// awaitLine gives up on read when ctx ends.
func awaitLine(ctx context.Context, read func() (string, error)) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return line, err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// ctrlCClears turns Ctrl-C, which the editor takes for the end of input, into Ctrl-U.
type ctrlCClears struct{ io.Reader }

func (r ctrlCClears) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	copy(buffer, bytes.ReplaceAll(buffer[:n], []byte{ctrlC}, []byte{ctrlU}))
	return n, err
}

// FirstBytes gives the first byte of each line that is typed, as the Fortis emulator does.
func FirstBytes(ctx context.Context, in io.Reader) io.ByteReader {
	return firstBytes{ctx: ctx, in: bufio.NewReader(in)}
}

type firstBytes struct {
	ctx context.Context
	in  *bufio.Reader
}

func (f firstBytes) ReadByte() (byte, error) {
	line, err := awaitLine(f.ctx, func() (string, error) { return f.in.ReadString('\n') })
	if line == "" {
		return 0, err
	}
	return line[0], nil
}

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
