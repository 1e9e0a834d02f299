package hint

import (
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"slxs/board"
	"slxs/board/bitstream"
	"slxs/board/cosim"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/board/wire"
	"slxs/rtl"
)

// greetedBy returns the error of connecting to a board that describes itself with info.
func greetedBy(t *testing.T, info ...byte) error {
	host, far := net.Pipe()
	defer far.Close()
	go answerEveryFrame(far, info)
	b, err := board.Connect(t.Context(), host, board.Options{Name: "COM3", Timeout: time.Minute})
	if err == nil {
		b.Close()
		t.Fatalf("the greeting % x was accepted, want an error", info)
	}
	return err
}

func answerEveryFrame(line io.ReadWriter, data []byte) {
	var decoder wire.Decoder
	next := make([]byte, 1)
	for {
		if _, err := io.ReadFull(line, next); err != nil {
			return
		}
		frame, _ := decoder.Feed(next[0])
		if frame != nil {
			frame.Reply = true
			frame.Data = data
			line.Write(frame.Append(nil))
		}
	}
}

func TestBoardHints(t *testing.T) {
	for _, c := range []struct {
		err  error
		want string
	}{
		{greetedBy(t, 2), "COM3: the board speaks protocol version 2, and this slxs speaks 1; " +
			`use a matching slxs, or load a new image with "slxs bitstream --program"`},
		{greetedBy(t, 1, 0, 12, 1, 0, 0, 0), "COM3: the board describes itself wrongly " +
			"({Version:1 ClocksPerCycle:0 QueueBytes:4096 ClockHz:1}); " +
			`load a new image with "slxs bitstream --program"`},
		{fmt.Errorf("COM3: %w", board.ErrReset), "COM3: the board was reset in the middle of the command; " +
			"check its power and cable, and run the command again"},
		{board.ErrStalled, "the board has stopped responding; check its cable and power, and run the command again"},
		{board.ErrClosed, "the connection was lost; if the board was unplugged, plug it in and run the command again"},
		{board.ErrRetries, "too many damaged frames; try a shorter cable, no hub, or an image with a lower baud rate"},
		{virtual.ErrUnsupportedOS, "the simulated board needs Linux or macOS; use a real board with --port, " +
			`or run "slxs board serve --listen 5555" under WSL and pass --port tcp://localhost:5555`},
		{board.ErrVerify, "the board's memory differs from what was written; " +
			`"slxs cosim" lists the words, and "slxs regress" tests the memory`},
	} {
		if got := Message(c.err); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestALostPortIsBlamedOnItsServerIfItHasOne(t *testing.T) {
	const server = `if "slxs board serve" or another program offers this port, its output may say why`
	const cable = "if the board was unplugged, plug it in and run the command again"
	for name, advice := range map[string]string{
		"tcp://lab:5555":     server,
		"rfc2217://lab:5555": server,
		"/dev/pts/3":         server,
		"/dev/ttys003":       server,
		"/dev/ttyS0":         cable,
		"COM3":               cable,
	} {
		host, far := net.Pipe()
		far.Close()
		_, err := board.Connect(t.Context(), host, board.Options{Name: name})
		got := Message(err)
		if !strings.HasPrefix(got, name+": the connection was lost (") || !strings.HasSuffix(got, "); "+advice) {
			t.Errorf("%s: got %q, want the lost connection, and then %q", name, got, advice)
		}
	}
}

func TestEveryPortCauseHasAHint(t *testing.T) {
	for cause := port.NoCandidate; cause <= port.NoBoard; cause++ {
		if got := forPort(&port.Error{Cause: cause}); got == "" {
			t.Errorf("cause %d: want a hint, got none", cause)
		}
	}
}

func TestPortAndBuildHints(t *testing.T) {
	slow := &port.Error{Cause: port.WrongBaud, Port: "COM3", Baud: 115200, Err: errors.New("COM3: slow")}
	other := &port.Error{Cause: port.Unusable, Port: "COM4", Err: errors.New("COM4: odd")}
	for want, err := range map[string]error{
		"; pass --baud 115200": fmt.Errorf("wrapped: %w", errors.Join(slow)),
		"\nCOM3: pass --baud 115200\nCOM4: \"slxs ports\" lists the ports": errors.Join(slow, other),
		"\nCOM3: pass --baud 115200":                                       errors.Join(slow, errors.New("COM5: busy")),
		`; "slxs board export DIR" writes one`:                             rtl.ErrNotRTL,
		". Pass a lower --clock":                                           bitstream.ErrTiming,
	} {
		if got := Message(err); got != err.Error()+want {
			t.Errorf("want %q, got %q", err.Error()+want, got)
		}
	}
}

func TestClocksFollowsTheEvidence(t *testing.T) {
	for name, c := range map[string]struct {
		kind                  cosim.Kind
		wrong, cycles, clocks uint64
		wantMacro, wantFlag   bool
	}{
		"six throughout":  {kind: cosim.Clocks, wrong: 1, cycles: 100, clocks: 600, wantMacro: true},
		"uneven":          {kind: cosim.Clocks, wrong: 1, cycles: 100, clocks: 571, wantFlag: true},
		"right at first":  {kind: cosim.Clocks, wrong: 2, cycles: 100, clocks: 600, wantFlag: true},
		"too few to tell": {kind: cosim.Clocks, wrong: 1, cycles: 1, clocks: 6, wantMacro: true, wantFlag: true},
		"a wrong value":   {kind: cosim.Instruction, wrong: 1, cycles: 100, clocks: 600},
	} {
		got := Clocks(&cosim.Result{
			Board:      wire.State{Cycles: c.cycles, Clocks: c.clocks},
			Divergence: &cosim.Divergence{Kind: c.kind, Cycle: c.wrong, Actual: cosim.Outcome{Clocks: 6}},
		})
		hasMacro := strings.Contains(got, "SLXS_CLOCKS_PER_CYCLE=6")
		hasFlag := strings.Contains(got, "--any-clocks")
		if hasMacro != c.wantMacro || hasFlag != c.wantFlag {
			t.Errorf("%s: got %q, want the macro %v and the flag %v", name, got, c.wantMacro, c.wantFlag)
		}
	}
}
