package main

import (
	"bufio"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"slxs/board/wire"
	"slxs/internal/testkit/tooltest"
)

const (
	ctrlC     = "\x03"
	ctrlD     = "\x04"
	backspace = "\x7f"
	arrowUp   = "\x1b[A"

	debugPrompt = "(slxs) "
	endless     = "n: 0\n_main: -1, n, _zero;\n_zero, _zero, _zero, _main;"
	noLimit     = "--max-cycles=1000000000000"
)

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestDebuggerOnATerminal(t *testing.T) {
	s := onTerminal(t, "debug", tempFile(t, "endless.slxs", endless), noLimit)
	s.expect(debugPrompt)
	s.press("stepp" + backspace + " 2\r")
	s.expect("after 2 cycles", debugPrompt)
	s.press("\r")
	s.expect("after 4 cycles", debugPrompt)
	s.press("nonsense" + ctrlC + arrowUp + "\r")
	s.expect("after 6 cycles", debugPrompt)

	s.press("continue\r")
	s.expect("continue\r\n")
	s.expectBusy()
	s.press(ctrlC)
	s.expect("interrupted", debugPrompt)
	s.press("goto 3\r")
	s.expect("after 3 cycles", debugPrompt)
	s.press(ctrlD)
	s.expectExit(0)
}

// serveOnTCP starts a simulated board, and returns its port.
func serveOnTCP(t *testing.T) string {
	t.Helper()
	tooltest.Need(t, "verilator")
	server := onTerminal(t, "board", "serve", "--listen", "0")
	server.expect("--port ")
	return server.readUntil(`"`)
}

func TestCtrlCKeepsTheDebuggerInStepWithTheBoard(t *testing.T) {
	s := onTerminal(t, "debug", tempFile(t, "endless.slxs", endless), "--port", serveOnTCP(t))
	s.expect(debugPrompt)
	s.press("continue\r")
	s.expect("running: ")
	s.press(ctrlC)
	s.expect("interrupted", debugPrompt)
	s.press("step\r")
	s.expect("stopped after", debugPrompt)
	s.press("quit\r")
	s.expectExit(0)
}

func TestCtrlCStopsTheBoard(t *testing.T) {
	port := serveOnTCP(t)
	flash := []string{"flash", tempFile(t, "endless.slxs", endless), "--port", port, "--run", noLimit}

	// A host that is killed cannot stop the core. This shows that neither hanging up nor asking does.
	s := onTerminal(t, flash...)
	s.expect("running: ")
	if err := s.command.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	s.expectExit(killed)
	if state := queryBoard(t, port); !state.Running {
		t.Fatalf("after a kill: got %+v, want the core still running", state)
	}

	s = onTerminal(t, flash...)
	s.expect("running: ")
	s.press(ctrlC)
	s.expect("interrupted")
	s.expectExit(130)
	if state := queryBoard(t, port); state.Running || state.Halted || state.Cycles == 0 {
		t.Errorf("after Ctrl-C: got %+v, want the core stopped in the middle of its run", state)
	}
}

// queryBoard asks for the core's state in raw frames, which leave a run alone.
func queryBoard(t *testing.T, port string) wire.State {
	t.Helper()
	conn, err := net.DialTimeout("tcp", strings.TrimPrefix(port, "tcp://"), patience)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if err := conn.SetDeadline(time.Now().Add(patience)); err != nil {
		t.Fatal(err)
	}
	const nonce = 0x5a5a // tells our replies from those left over for an earlier host
	hello := askBoard(t, conn, wire.Header{Op: wire.Hello, First: nonce, Last: nonce})
	reply := askBoard(t, conn, wire.Header{Op: wire.Query, Number: hello.Number, First: nonce, Last: nonce})
	if reply.Status != wire.OK || len(reply.Data) != wire.StateBytes {
		t.Fatalf("got the reply %+v, want a state", reply)
	}
	return wire.DecodeState(reply.Data)
}

func askBoard(t *testing.T, conn net.Conn, request wire.Header) *wire.Frame {
	t.Helper()
	if _, err := conn.Write(wire.Frame{Header: request}.Append(nil)); err != nil {
		t.Fatal(err)
	}
	var decoder wire.Decoder
	replies := bufio.NewReader(conn)
	for {
		b, err := replies.ReadByte()
		if err != nil {
			t.Fatalf("got %v, want a reply to %+v", err, request)
		}
		reply, _ := decoder.Feed(b)
		if reply != nil && reply.Op == request.Op && reply.First == request.First {
			return reply
		}
	}
}

func TestFortisTakesTheFirstByteOfEachTypedLine(t *testing.T) {
	s := onTerminal(t, "guest", "run", tempFile(t, "t.fortis", "sxv 3 son 0xf out rin axv 1 out rin axv 1 out hlt"))
	s.expect("?")
	s.press("abc\n")
	s.expect("\r\nb")
	s.press("x\n")
	s.expect("\r\ny")
	s.expectExit(0)
}

func TestBashCompletion(t *testing.T) {
	const script = `eval "$(slxs completion bash)"; ` +
		`COMP_WORDS=(slxs "$@"); COMP_CWORD=$#; _slxs; echo "${COMPREPLY[*]}"`
	complete := func(line string) string {
		args := append([]string{"-c", script, "-"}, strings.Fields(line)...)
		return strings.TrimSuffix(tooltest.Run(t, t.TempDir(), "bash", args...), "\n")
	}
	for line, want := range map[string]string{
		"co":                "cosim completion",
		"board s":           "status stop serve",
		"completion z":      "zsh",
		"--v":               "--version",
		"cosim gc":          "gcd",
		"guest run x --max": "--max-steps",
		"flash a --po":      "--port",
	} {
		if got := complete(line); got != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
	if got := complete("run -"); !slices.Contains(strings.Fields(got), "-u") {
		t.Errorf("run -: got %q, want -u among them", got)
	}
}
