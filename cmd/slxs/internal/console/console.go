// Package console is where the commands print: results on stdout, and all else on stderr.
package console

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/atomicfile"
	"slxs/internal/text"
)

const (
	green = "\x1b[32m"
	red   = "\x1b[31m"
	plain = "\x1b[0m"
)

// A Console is the process's three streams. It is a notice.Listener, and an io.Writer for stdout.
type Console struct {
	Stdin *os.File
	// JSON means that stdout takes one JSON object, and no text.
	JSON bool

	stdout, stderr *stream
	// results is stdout, unless a file goes there.
	results  *stream
	progress *progress
	colour   bool

	interrupted chan struct{}
	abandoned   sync.Once
	printedJSON atomic.Bool
	// writeErr is stdout's first error, so that a result lost to a full disk is not taken for success.
	writeErr error
}

// New returns a console that prints text.
func New(stdin, stdout, stderr *os.File) *Console {
	interrupted := make(chan struct{})
	notes := &stream{file: stderr, interrupted: interrupted}
	out := &stream{file: stdout, interrupted: interrupted}
	return &Console{
		Stdin:       stdin,
		stdout:      out,
		results:     out,
		stderr:      notes,
		interrupted: interrupted,
		progress:    newProgress(notes, isCapable(stderr)),
		colour:      takesColour(stdout),
	}
}

func isCapable(file *os.File) bool { return IsTerminal(file) && os.Getenv("TERM") != "dumb" }

func takesColour(file *os.File) bool { return isCapable(file) && os.Getenv("NO_COLOR") == "" }

// IsTerminal reports whether a person may be at the other end of file.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// OpenKeyboard opens the user's terminal, wherever stdin comes from.
func OpenKeyboard() (*os.File, error) {
	name := "/dev/tty"
	if runtime.GOOS == "windows" {
		name = "CONIN$"
	}
	return os.OpenFile(name, os.O_RDWR, 0)
}

// Interactive reports whether both stdin and stdout are a terminal.
func (c *Console) Interactive() bool { return IsTerminal(c.Stdin) && IsTerminal(c.stdout.file) }

// Write prints bytes as they are. A caller may ignore the error, since Finish reports it.
func (c *Console) Write(data []byte) (int, error) {
	if c.writeErr != nil {
		return 0, c.writeErr
	}
	c.progress.clear()
	n, err := c.results.Write(data)
	if err != nil {
		c.writeErr = fmt.Errorf("cannot write the result: %w", err)
	}
	return n, c.writeErr
}

// Broken reports whether stdout has failed.
func (c *Console) Broken() bool { return c.writeErr != nil }

// Printf prints a line of the result, unless the result is JSON.
func (c *Console) Printf(format string, args ...any) {
	if !c.JSON {
		fmt.Fprintln(c, text.Printable(fmt.Sprintf(format, args...)))
	}
}

// Verdictf is Printf after a first word, which is green or red on a terminal.
func (c *Console) Verdictf(good bool, word, format string, args ...any) {
	switch {
	case c.JSON:
		return
	case c.colour && good:
		word = green + word + plain
	case c.colour:
		word = red + word + plain
	}
	fmt.Fprint(c, word)
	c.Printf(format, args...)
}

// PrintJSON prints the result, if it was asked for as JSON.
func (c *Console) PrintJSON(result any) {
	if !c.JSON {
		return
	}
	encoder := json.NewEncoder(c)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		c.writeErr = err
	}
	c.printedJSON.Store(true)
}

// CopyJSON prints a result that is JSON already, and may not fit in memory.
func (c *Console) CopyJSON(object io.Reader) error {
	c.printedJSON.Store(true)
	_, err := io.Copy(c, object)
	return err
}

// Notef prints a line on stderr.
func (c *Console) Notef(format string, args ...any) {
	c.progress.clear()
	fmt.Fprintln(c.stderr, text.Printable(fmt.Sprintf(format, args...)))
}

// Step prints a line on stderr.
func (c *Console) Step(step string) { c.Notef("%s", step) }

// Warn prints a warning, with its hint.
func (c *Console) Warn(warning error) {
	var placed load.SourceWarning
	if errors.As(warning, &placed) {
		c.Notef("%s", placed)
		return
	}
	c.Notef("slxs: warning: %s", hint.Message(warning))
}

// Progress shows a bar on a terminal, or a count of cycles if total is 0.
func (c *Console) Progress(task string, done, total uint64) { c.progress.update(task, done, total) }

// ReserveStdout leaves stdout to a file, and sends the text of the result to stderr.
func (c *Console) ReserveStdout() {
	c.results = c.stderr
	c.colour = takesColour(c.stderr.file)
}

// WriteOutput writes a file that a flag names.
func (c *Console) WriteOutput(path string, data []byte) error {
	return c.CopyOutput(path, bytes.NewReader(data))
}

// CopyOutput is WriteOutput for content that may not fit in memory.
func (c *Console) CopyOutput(path string, content io.Reader) error {
	c.progress.clear()
	if !atomicfile.IsStdout(path) {
		return failure.BadInput.Of(atomicfile.Copy(path, content))
	}
	if _, err := io.Copy(c.stdout, content); err != nil {
		return failure.BadInput.Of(fmt.Errorf("cannot write the result: %w", err))
	}
	return nil
}

// lastChance is how long a write may take after an interrupt.
const lastChance = 100 * time.Millisecond

// A stream is stdout or stderr. After an interrupt, it gives up on a reader that takes nothing.
type stream struct {
	file        *os.File
	interrupted <-chan struct{}
	stuck       atomic.Bool
}

func (s *stream) Write(data []byte) (int, error) {
	if s.stuck.Load() {
		return 0, context.Canceled
	}
	var written int
	done := make(chan error, 1)
	own := bytes.Clone(data) // the write may outlive this call
	go func() {
		var err error
		written, err = s.file.Write(own)
		done <- err
	}()
	select {
	case err := <-done:
		return written, err
	case <-s.interrupted:
	}
	select {
	case err := <-done:
		return written, err
	case <-time.After(lastChance):
		s.stuck.Store(true)
		return 0, context.Canceled
	}
}

// StopWaiting makes writes that are blocked fail, from here on. Any goroutine may call it, once.
func (c *Console) StopWaiting() { close(c.interrupted) }
