package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"slxs/internal/text"
)

// A console is where commands read and print: results on stdout, all else on stderr.
type console struct {
	stdin    *os.File
	stdout   *checkedWriter
	stderr   io.Writer
	progress *progress
	colour   bool

	json, printedJSON bool
}

func newConsole(stdin, stdout, stderr *os.File) *console {
	capable := os.Getenv("TERM") != "dumb"
	return &console{
		stdin: stdin, stdout: &checkedWriter{out: stdout}, stderr: stderr,
		progress: newProgress(stderr, capable && isTerminal(stderr)),
		colour:   capable && isTerminal(stdout) && os.Getenv("NO_COLOR") == "",
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// A checkedWriter keeps its first error, so that a result lost to a full disk is not taken for success.
type checkedWriter struct {
	out io.Writer
	err error
}

func (w *checkedWriter) Write(data []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.out.Write(data)
	}
	return n, w.err
}

// write prints bytes as they are.
func (con *console) write(data []byte) {
	con.progress.clear()
	_, _ = con.stdout.Write(data) // finish reports the error
}

// printf prints a line of the result, unless the result is JSON.
func (con *console) printf(format string, args ...any) {
	if !con.json {
		con.write([]byte(text.Printable(fmt.Sprintf(format, args...)) + "\n"))
	}
}

// verdictf is printf after a first word, which is green or red on a terminal.
func (con *console) verdictf(good bool, word, format string, args ...any) {
	if con.colour {
		word = map[bool]string{true: "\x1b[32m", false: "\x1b[31m"}[good] + word + "\x1b[0m"
	}
	if !con.json {
		con.write([]byte(word))
		con.printf(format, args...)
	}
}

// printJSON prints the result, if it was asked for as JSON.
func (con *console) printJSON(result any) {
	if !con.json {
		return
	}
	con.progress.clear()
	encoder := json.NewEncoder(con.stdout)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		con.stdout.err = err
	}
	con.printedJSON = true
}

// notef prints a line on stderr.
func (con *console) notef(format string, args ...any) {
	con.progress.clear()
	fmt.Fprintln(con.stderr, text.Printable(fmt.Sprintf(format, args...)))
}

func (con *console) noteStep(step string) { con.notef("%s", step) }
