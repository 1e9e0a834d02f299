//go:build unix

package job

import (
	"context"
	"errors"
	"strings"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/port"
	"slxs/board/wire"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/target"
	"slxs/internal/testkit/tooltest"
)

type deaf struct{}

func (deaf) Warn(error)                      {}
func (deaf) Step(string)                     {}
func (deaf) Progress(string, uint64, uint64) {}

// interrupter ends a context at the first sign of a run.
type interrupter struct {
	deaf
	cancel context.CancelFunc
}

func (i interrupter) Progress(task string, _, _ uint64) {
	if task == "running" {
		i.cancel()
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// flashed serves a simulated board that holds the source. It returns a connection, which the caller closes.
func flashed(t *testing.T, source string) (Input, target.Choice, *board.Board) {
	tooltest.Need(t, "verilator")
	ports := make(chan string, 1)
	ended := make(chan error, 1)
	go func() {
		ended <- Serve{Ready: func(name string) { ports <- name }}.Do(t.Context(), deaf{})
		close(ports)
	}()
	t.Cleanup(func() { must(t, <-ended) })
	choice := target.Choice{Link: target.Link{Port: <-ports}}

	input := Input{Name: tooltest.Workspace(t, map[string][]byte{"p.slxs": []byte(source)}) + "/p.slxs"}
	p, err := input.Load(deaf{})
	must(t, err)
	b, err := port.Connect(t.Context(), choice.Port, 0, board.Options{})
	must(t, err)
	must(t, b.Flash(t.Context(), p.Image))
	return input, choice, b
}

const endless = "n: 0\n_main: -1, n, _zero;\n_zero, _zero, _zero, _main;\n"

func TestWordsThatCancelInTheHashAreRead(t *testing.T) {
	input, choice, b := flashed(t, endless+strings.Repeat("_zero, _zero, _zero;\n", 200))
	cancelling := []slxs.Word{0x18bd5, 0x10881, 0x07cf8, 0x12bb0}
	if wire.HashWords(cancelling) != wire.HashWords(make([]slxs.Word, len(cancelling))) {
		t.Fatal("the words do not hash as zeros do, so they test nothing")
	}
	const far = 0x9000
	memory := new(slxs.Memory)
	copy(memory[far:], cancelling)
	must(t, b.Write(t.Context(), memory, board.Range{Start: far, End: far + len(cancelling)}))
	b.Close()

	dump, err := Dump{Board: choice}.Do(t.Context(), deaf{})
	must(t, err)
	if !strings.Contains(strings.ToLower(string(dump)), "18bd5") {
		t.Errorf("the dump lacks the words at %#x", far)
	}

	got, err := Verify{Program: input, Board: choice}.Do(t.Context(), deaf{})
	must(t, err)
	if len(got.Differences) != len(cancelling) || got.Differences[0].Addr != far {
		t.Errorf("got differences %v, want the %d words from %#x", got.Differences, len(cancelling), far)
	}

	const inCode = 400
	code := got.Program.Image.Memory()
	for i, word := range cancelling {
		code[inCode+i] ^= word
	}
	b, err = port.Connect(t.Context(), choice.Port, 0, board.Options{})
	must(t, err)
	must(t, b.Write(t.Context(), code, board.Range{Start: inCode, End: inCode + len(cancelling)}))
	b.Close()
	read, err := Access{Program: input, Board: choice}.Read(t.Context(), deaf{})
	must(t, err)
	if read.ChangedCode != len(cancelling) {
		t.Errorf("got %d changed words of code, want %d", read.ChangedCode, len(cancelling))
	}
}

func TestARunningCoreIsLeftRunningUntilTakenOver(t *testing.T) {
	input, choice, b := flashed(t, endless)
	hangUp := func(wire.State) bool {
		b.Close()
		return true
	}
	if _, err := b.Run(t.Context(), wire.MaxCount, hangUp); err == nil {
		t.Fatal("got no error from a run whose connection was closed")
	}
	status := func() BoardStatus {
		s, err := Status{Board: choice}.Do(t.Context(), deaf{})
		must(t, err)
		return s
	}
	first := status()

	input.Options = load.Options{Set: []string{"n=1"}, Print: []string{"n"}}
	_, readErr := Access{Program: input, Board: choice}.Read(t.Context(), deaf{})
	_, writeErr := Access{Program: input, Board: choice}.Write(t.Context(), deaf{})
	_, verifyErr := Verify{Program: input, Board: choice}.Do(t.Context(), deaf{})
	for i, err := range []error{readErr, writeErr, verifyErr} {
		if !errors.Is(err, ErrRunning) {
			t.Errorf("job %d: got error %v, want %q", i, err, ErrRunning)
		}
	}
	if later := status(); !later.Running || later.Cycles <= first.Cycles {
		t.Fatalf("got %+v and then %+v, want a core that runs on", first, later)
	}

	resumed, err := Resume{Board: choice, MaxCycles: 10}.Do(t.Context(), deaf{})
	must(t, err)
	if resumed.Earlier <= first.Cycles || resumed.Cycles != resumed.Earlier+10 {
		t.Errorf("got cycles %d to %d, want 10 from after %d", resumed.Earlier, resumed.Cycles, first.Cycles)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = Resume{Board: choice, MaxCycles: wire.MaxCount}.Do(ctx, interrupter{cancel: cancel})
	if last := status(); !errors.Is(err, context.Canceled) || last.Running {
		t.Errorf("got error %v and %+v, want an interrupted run and a stopped core", err, last)
	}
}
