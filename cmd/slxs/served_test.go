package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"slxs/internal/testkit/tooltest"
)

// startServedBoard runs "slxs board serve" in dir, with env added to the environment, until stop is called.
func startServedBoard(t testing.TB, dir string, env []string, flags ...string) (port string, stop func()) {
	tooltest.Need(t, "verilator")

	ctx, interrupt := context.WithCancel(context.Background())
	t.Cleanup(interrupt)
	var stderr strings.Builder
	server := exec.CommandContext(ctx, "slxs", append([]string{"board", "serve"}, flags...)...)
	server.Dir = dir
	server.Env = append(os.Environ(), env...)
	server.Stderr = &stderr
	server.Cancel = func() error { return server.Process.Signal(os.Interrupt) }
	server.WaitDelay = patience // then it is killed
	stdout, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	stop = func() {
		interrupt()
		err := server.Wait()
		if !server.ProcessState.Success() {
			t.Errorf("board serve: got %v, want exit status 0 after Ctrl-C\n%s", err, &stderr)
		}
	}

	giveUp := time.AfterFunc(patience, interrupt)
	defer giveUp.Stop()
	port, err = bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		stop()
		t.Fatalf("board serve: got %q and then %v, want a line with its port within %v", port, err, patience)
	}
	return strings.TrimSpace(port), stop
}
