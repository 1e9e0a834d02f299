package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// startBlocked runs a command with a FIFO as its last argument, and returns once it has opened that to read.
func startBlocked(t *testing.T, name string, args ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	fifo := filepath.Join(t.TempDir(), "f")
	if err := syscall.Mkfifo(fifo, 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, name, append(args, fifo)...)
	stdout := new(strings.Builder)
	cmd.Stdout = stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	writer, err := os.OpenFile(fifo, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { writer.Close() })
	return cmd, stdout
}

func expectInterrupted(t *testing.T, cmd *exec.Cmd, signal os.Signal) {
	t.Helper()
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	err := cmd.Wait()
	if cmd.ProcessState.ExitCode() != 130 {
		t.Fatalf("got %v, want exit status 130", err)
	}
}

func TestOneSignalEndsABlockedCommand(t *testing.T) {
	cmd, stdout := startBlocked(t, "slxs", "run", "--json")
	expectInterrupted(t, cmd, syscall.SIGTERM)
	if got, want := stdout.String(), `{"error":"interrupted"}`+"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	tooltest.Need(t, "sh")
	cmd, _ := startBlocked(t, "sh", "-c", `trap '' HUP INT; exec slxs run "$0"`)
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	if err != nil {
		t.Fatal(err)
	}
	field := regexp.MustCompile(`SigIgn:\s*(\w+)`).FindSubmatch(status)[1]
	ignored, _ := strconv.ParseUint(string(field), 16, 64)
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if ignored&(1<<(signal-1)) == 0 {
			t.Errorf("%v is not ignored", signal)
		}
	}
	expectInterrupted(t, cmd, syscall.SIGTERM)
}
