package compat

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

var (
	built    = flag.String("built", "", "the `folder` where scripts/test-compat has built each side")
	releases = flag.String("releases", "", "the released `commits`, oldest first, with spaces between")
)

// A side is a release or the working tree, by the name of its folder in the built one.
type side string

const current side = "today"

// A release needs a name here only if a check starts with it. A check without one holds for all.
const secondRelease side = "b617f97"

// has reports whether s has what came with the side since.
func (s side) has(since side) bool {
	order := append(strings.Fields(*releases), string(current))
	return slices.Index(order, string(s)) >= slices.Index(order, string(since))
}

// path names a file in a release's source.
func (s side) path(name string) string {
	return filepath.Join(*built, string(s), "source", name)
}

// patience bounds a command that hangs. It allows for a Verilator build on a busy machine.
const patience = 4 * time.Minute

func needBuilt(t *testing.T) {
	t.Helper()
	if *built == "" {
		t.Skip(`run "make test-compat"`)
	}
}

// begin starts a parallel test.
func begin(t *testing.T) {
	t.Helper()
	needBuilt(t)
	t.Parallel()
}

// releasesSince lists the releases that have what came with since.
func releasesSince(t *testing.T, since side) []side {
	var sides []side
	for _, commit := range strings.Fields(*releases) {
		if side(commit).has(since) {
			sides = append(sides, side(commit))
		}
	}
	if len(sides) == 0 {
		t.Fatalf("want a release to check, got none in %q", *releases)
	}
	return sides
}

// eachRelease runs a check for every release, in parallel.
func eachRelease(t *testing.T, check func(t *testing.T, released side)) {
	t.Helper()
	eachReleaseSince(t, "", check)
}

func eachReleaseSince(t *testing.T, since side, check func(t *testing.T, released side)) {
	t.Helper()
	begin(t)
	for _, released := range releasesSince(t, since) {
		t.Run(string(released), func(t *testing.T) {
			t.Parallel()
			check(t, released)
		})
	}
}

// A user runs one side's binary in a folder.
type user struct {
	t    *testing.T
	side side
	dir  string
	env  []string
}

func newUser(t *testing.T, s side) user {
	return user{t: t, side: s, dir: t.TempDir()}
}

// with returns the same user with more environment variables, each NAME=VALUE.
func (u user) with(env ...string) user {
	u.env = append(env, u.env...)
	return u
}

// as returns a user of another binary in the same folder.
func (u user) as(s side) user {
	u.side = s
	return u
}

type outcome struct {
	line   string
	exit   int
	stdout string
	stderr string
}

func (o outcome) String() string {
	return fmt.Sprintf("%s: exit %d\n%s%s", o.line, o.exit, o.stdout, o.stderr)
}

func (u user) command(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(*built, string(u.side), "slxs"), strings.Fields(line)...)
	cmd.Dir = u.dir
	cmd.WaitDelay = 10 * time.Second
	for _, variable := range os.Environ() {
		// These could point at a real board.
		if !strings.HasPrefix(variable, "SLXS_PORT=") && !strings.HasPrefix(variable, "SLXS_BAUD=") {
			cmd.Env = append(cmd.Env, variable)
		}
	}
	cmd.Env = append(cmd.Env, u.env...)
	return cmd
}

// run runs a command line, which is split at spaces, with the given standard input.
func (u user) run(line, stdin string) outcome {
	u.t.Helper()
	ctx, cancel := context.WithTimeout(u.t.Context(), patience)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := u.command(ctx, line)
	cmd.Stdin = strings.NewReader(stdin)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	err := cmd.Run()
	if cmd.ProcessState == nil || ctx.Err() != nil {
		u.t.Fatalf("%s slxs %s did not finish: %v\n%s", u.side, line, err, &stderr)
	}
	return outcome{
		line:   string(u.side) + " slxs " + line,
		exit:   cmd.ProcessState.ExitCode(),
		stdout: stdout.String(),
		stderr: stderr.String(),
	}
}

// expect runs a command line that must end with the exit code, and print each of the texts.
func (u user) expect(exit int, line string, texts ...string) outcome {
	u.t.Helper()
	got := u.run(line, "")
	if got.exit != exit {
		u.t.Fatalf("want exit %d, got %v", exit, got)
	}
	for _, text := range texts {
		if !strings.Contains(got.stdout, text) {
			u.t.Fatalf("want %q on stdout, got %v", text, got)
		}
	}
	return got
}

// serve runs "board serve" until the test ends, and returns its port.
func (u user) serve(flags string) string {
	u.t.Helper()
	var stderr strings.Builder
	cmd := u.command(u.t.Context(), "board serve "+flags)
	cmd.Stderr = &stderr
	if runtime.GOOS != "windows" {
		cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	}
	stdout, err := cmd.StdoutPipe()
	must(u.t, err)
	must(u.t, cmd.Start())
	u.t.Cleanup(func() { cmd.Wait() })
	watchdog := time.AfterFunc(patience, func() { cmd.Process.Kill() })
	defer watchdog.Stop()
	port, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		cmd.Wait()
		u.t.Fatalf("want a port from the %s board, got %v\n%s", u.side, err, &stderr)
	}
	return strings.TrimSpace(port)
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func (u user) read(name string) string {
	u.t.Helper()
	return read(u.t, filepath.Join(u.dir, name))
}

func (u user) write(name, text string) {
	u.t.Helper()
	path := filepath.Join(u.dir, name)
	must(u.t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(u.t, os.WriteFile(path, []byte(text), 0o644))
}

func (u user) edit(name, from, to string) {
	u.t.Helper()
	text := u.read(name)
	if !strings.Contains(text, from) {
		u.t.Fatalf("want %q in %s, got:\n%s", from, name, text)
	}
	u.write(name, strings.Replace(text, from, to, 1))
}

// in returns the same user in a subfolder.
func (u user) in(folder string) user {
	u.dir = filepath.Join(u.dir, folder)
	return u
}

const scriptFolder = "cmd/slxs/testdata/"

// unpack writes the files of a release's test script.
func (u user) unpack(released side, script string) {
	u.t.Helper()
	archive, err := txtar.ParseFile(released.path(scriptFolder + script))
	must(u.t, err)
	for _, file := range archive.Files {
		u.write(file.Name, string(file.Data))
	}
}

// exportFaulty exports the Verilog to "faulty" with a shift that keeps the sign, and writes halve.slxs, which shows
// that in cycle 3.
func (u user) exportFaulty() {
	u.t.Helper()
	u.expect(0, "board export faulty")
	u.edit("faulty/slxs_core.v", "{1'b0, mixed[16:1]}", "{mixed[16], mixed[16:1]}")
	u.write("halve.slxs", "x: -6\ny: 0\n_main: y, y, x;\nhalve: _zero, y, _zero, _SH;\n")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
