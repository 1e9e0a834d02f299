package port_test

import (
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/port"
	"slxs/internal/testkit/badline"
	"slxs/internal/testkit/plant"
	"slxs/rtl"
)

// shortTimeout is for the errors that only a time-out brings.
const shortTimeout = 2 * time.Second

// tryConnect connects, and hangs up at once.
func tryConnect(t *testing.T, name string, timeout time.Duration) error {
	b, err := port.Connect(t.Context(), name, rtl.DefaultBaud, board.Options{Timeout: timeout})
	if err == nil {
		b.Close()
	}
	return err
}

func expectError(t *testing.T, name string, wants ...string) error {
	t.Helper()
	return expectErrorWithin(t, time.Minute, name, wants...)
}

func expectErrorWithin(t *testing.T, timeout time.Duration, name string, wants ...string) error {
	t.Helper()
	err := tryConnect(t, name, timeout)
	if err == nil {
		t.Fatal("connected to", name)
	}
	for _, want := range append(wants, name) {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in: %v", want, err)
		}
	}
	return err
}

func expectCause(t *testing.T, err error, want port.Cause) *port.Error {
	t.Helper()
	var got *port.Error
	if !errors.As(err, &got) || got.Cause != want {
		t.Fatalf("want cause %d, got %#v: %[2]v", want, err)
	}
	return got
}

func TestNotAPort(t *testing.T) {
	file := filepath.Join(t.TempDir(), "notes")
	expectError(t, file, "no such port", "brltty")
	os.WriteFile(file, []byte("mine"), 0o666)
	for _, name := range []string{file, filepath.Dir(file), os.DevNull} {
		expectCause(t, expectError(t, name, "not a serial device"), port.Unusable)
	}
	if data, _ := os.ReadFile(file); string(data) != "mine" {
		t.Errorf("the file now holds %q", data)
	}
	expectError(t, "tcp://nowhere", "is not a port")
	expectError(t, "rfc2217://127.0.0.1:5555?ign_set_control", "is not a port")
	expectError(t, "127.0.0.1:5555", "no such port", "write tcp://127.0.0.1:5555 or rfc2217://127.0.0.1:5555")
}

func TestDeniedNamesTheOwner(t *testing.T) {
	_, slave := badline.Pty(t)
	me, err := user.Current()
	if err != nil {
		t.Fatal(err)
	}
	slave.Chmod(0)
	wants := []string{"belongs to " + me.Username + ":", "(mode 000)", "chmod u+rw"}
	if os.Geteuid() != 0 {
		expectError(t, slave.Name(), wants...)
	}
	for _, want := range wants { // nothing is denied to root, so ask for the message
		if err := port.Denied(slave.Name()); !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in: %v", want, err)
		}
	}
}

func TestBusy(t *testing.T) {
	simulated := boardtest.Start(t, boardtest.Model(t))
	boardtest.Connect(t, simulated.Port(), board.Options{})
	expectError(t, simulated.Port(), "busy")

	_, slave := badline.Pty(t)
	holder := exec.CommandContext(t.Context(), "yes")
	holder.Stdin = slave
	output, err := holder.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := holder.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { holder.Wait() })
	output.Read(make([]byte, 1)) // it has its own name by then, and soon blocks on the pipe
	unix.IoctlSetInt(int(slave.Fd()), unix.TIOCEXCL, 0)
	expectError(t, slave.Name(), "busy", "yes (pid "+strconv.Itoa(holder.Process.Pid))
}

func TestSomethingElseOnThePort(t *testing.T) {
	for want, device := range map[string]func(line *os.File){
		"no answer": func(line *os.File) { io.Copy(io.Discard, line) },
		"echoes":    func(line *os.File) { io.Copy(line, struct{ io.Reader }{line}) },
		"not the SLXS protocol": func(line *os.File) {
			for err := error(nil); err == nil; time.Sleep(5 * time.Millisecond) {
				_, err = line.WriteString("$GPGGA,~,\r\n")
			}
		},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			master, slave := badline.Pty(t)
			go device(master)
			expectErrorWithin(t, shortTimeout, slave.Name(), want)
		})
	}
}

func TestAnotherProtocolVersion(t *testing.T) {
	model := boardtest.Model(t, plant.Edit{File: "slxs_monitor.v", Old: "VERSION = 8'd1", New: "VERSION = 8'd2"})
	expectError(t, boardtest.Start(t, model).Port(), "protocol version 2")
}

func TestTCPServesOneClientAtATime(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go boardtest.Start(t, boardtest.Model(t)).Serve(t.Context(), listener)
	name, image := "tcp://"+listener.Addr().String(), boardtest.RandomImage(1, 3000)
	first := boardtest.Connect(t, name, board.Options{})
	expectError(t, name, "busy")
	if err := first.Flash(t.Context(), image); err != nil {
		t.Fatal(err)
	}
	first.Close()
	if equal, err := boardtest.Connect(t, name, board.Options{}).Equals(t.Context(), image.Memory()); !equal {
		t.Error("the next client sees other memory", err)
	}
	listener.Close()
	expectCause(t, expectError(t, name, "refused"), port.Unreachable)
}

func TestAuto(t *testing.T) {
	model := boardtest.Model(t)
	one, two := boardtest.Start(t, model).Port(), boardtest.Start(t, model).Port()
	choose := func(ports ...port.Info) (string, error) {
		b, err := port.Choose(ports, func(name string) (*board.Board, error) {
			return port.Connect(t.Context(), name, rtl.DefaultBaud, board.Options{})
		})
		if err != nil {
			return "", err
		}
		defer b.Close()
		return b.Name(), nil
	}
	candidate := func(name string) port.Info { return port.Info{Name: name, Candidate: true} }
	if got, err := choose(candidate(os.DevNull), port.Info{Name: one}, candidate(two)); got != two {
		t.Errorf("want %s, got %q, %v", two, got, err)
	}
	_, err := choose(candidate(one), candidate(two))
	expectCause(t, err, port.SeveralBoards)
	_, err = choose(port.Info{Name: one})
	if got := expectCause(t, err, port.NoCandidate).Error(); !strings.Contains(got, one) {
		t.Errorf("want %q in: %s", one, got)
	}
}
