package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

const longestCommand = 1 << 20

// A prompt reads lines: with editing and history on a terminal, and plainly from anything else.
type prompt struct {
	in       *os.File
	editor   *term.Terminal
	scanner  *bufio.Scanner
	lines    int
	previous string
}

func newPrompt(in *os.File, out *checkedWriter, text string) *prompt {
	p := &prompt{in: in}
	if screen, ok := out.out.(*os.File); ok && isTerminal(screen) && isTerminal(in) {
		p.editor = term.NewTerminal(struct {
			io.Reader
			io.Writer
		}{ctrlCClears{in}, out}, text)
	} else {
		p.scanner = bufio.NewScanner(in)
		p.scanner.Buffer(nil, longestCommand)
	}
	return p
}

func (p *prompt) interactive() bool { return p.editor != nil }

// next returns the next line, or io.EOF. On a terminal, an empty line repeats the one before.
func (p *prompt) next(ctx context.Context) (string, error) {
	p.lines++
	if !p.interactive() {
		return awaitLine(ctx, func() (string, error) {
			if !p.scanner.Scan() {
				return "", cmp.Or(p.scanner.Err(), io.EOF)
			}
			return strings.TrimPrefix(p.scanner.Text(), "\ufeff"), nil
		})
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
	copy(buffer, bytes.ReplaceAll(buffer[:n], []byte{3}, []byte{21}))
	return n, err
}
