//go:build unix

package cosim_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/fixtures"
	"slxs/internal/testkit/badline"
)

// strayCycle is when the counter writes 40 to x, and faults 20 to 24 write 99 elsewhere.
const strayCycle = 5*40 - 2

// losing drops the board's answers at one stop, from that of the Run on, the first time that it gets there.
func losing(cycle uint64) badline.Filter {
	var decoder wire.Decoder
	var dropping, done bool
	return func(_ *badline.Proxy, data []byte) (out []byte) {
		for _, b := range data {
			frame, _ := decoder.Feed(b)
			if frame == nil {
				continue
			}
			if frame.Op == wire.Run && frame.Status == wire.OK {
				dropping = !done && wire.DecodeState(frame.Data).Cycles == cycle
				done = done || dropping
			}
			if !dropping {
				out = frame.Append(out)
			}
		}
		return out
	}
}

func TestEveryCycleCatchesStrayWrites(t *testing.T) {
	model := faultyModel(t)
	program := boardtest.Assemble(t, counter)
	exact := cosim.Window{First: strayCycle, Last: strayCycle}
	overwritten := cosim.Difference{Addr: leftAddr, Expected: 3000 - 39, Actual: 99}
	undone := cosim.Difference{Addr: laterAddr, Expected: 9, Actual: 99}
	far := cosim.Difference{Addr: 20000, Actual: 99}
	for name, c := range map[string]struct {
		fault  int
		toHost badline.Filter
		kind   cosim.Kind
		window cosim.Window
		word   cosim.Difference
	}{
		"overwritten":           {20, nil, cosim.Memory, exact, overwritten},
		"overwritten, once":     {21, nil, cosim.Transient, exact, overwritten},
		"unused row":            {22, nil, cosim.Memory, exact, far},
		"unused row, once":      {23, nil, cosim.Transient, cosim.Window{First: 129, Last: 256}, far},
		"undone":                {24, nil, cosim.Memory, exact, undone},
		"undone, once":          {25, nil, cosim.Transient, exact, undone},
		"its answers lost":      {20, losing(strayCycle), cosim.Memory, exact, overwritten},
		"earlier answers lost":  {21, losing(strayCycle - 9), cosim.Transient, exact, overwritten},
		"undone, on a bad line": {24, badline.Noise(1, 2000), cosim.Memory, exact, undone},
	} {
		t.Run(name, func(t *testing.T) {
			simulated := boardtest.Start(t, model, fmt.Sprint("+fault=", c.fault))
			proxy := boardtest.NewProxy(t, simulated.Port(), badline.Line{ToHost: c.toHost})
			b := boardtest.Connect(t, proxy.Port, board.Options{})
			result := run(t, b, program.Image, cosim.Options{MaxCycles: 1e6, Every: 1})
			d := divergenceOf(t, result, program)
			if d.Kind != c.kind || d.Window != c.window || result.Board.Cycles != c.window.Last ||
				!slices.Equal(result.Differences, []cosim.Difference{c.word}) {
				t.Errorf("want %s in %+v with %+v, got %+v:\n%s",
					c.kind, c.window, c.word, d.Window, result.Explain(program))
			}
			// The board has put that word back before the host could read it.
			inferred := c.fault == 25
			if got := result.Explain(program); strings.Contains(got, "worked out from a hash") != inferred {
				t.Errorf("want the word called inferred: %t, got:\n%s", inferred, got)
			}
		})
	}
}

func TestGoingBackKeepsTheClocks(t *testing.T) {
	simulated := boardtest.Start(t, boardtest.Model(t))
	proxy := boardtest.NewProxy(t, simulated.Port(), badline.Line{ToHost: losing(20)})
	b := boardtest.Connect(t, proxy.Port, board.Options{})
	program := boardtest.Assemble(t, counter)
	result := run(t, b, program.Image, cosim.Options{MaxCycles: 50, Every: 1, AnyClocks: true})
	if !result.Match || result.Board.Clocks != 5*50 {
		t.Errorf("want a match in 250 clocks, got %+v\n%s", result.Board, result.Explain(program))
	}
}

func BenchmarkEveryCycle(b *testing.B) {
	aes, _ := fixtures.Find("aes")
	program, err := aes.Assemble()
	if err != nil {
		b.Fatal(err)
	}
	usb := badline.Line{Baud: 1_000_000, Delay: 8 * time.Millisecond}
	noisy := usb
	noisy.ToBoard, noisy.ToHost = badline.Noise(1, 2000), badline.Noise(2, 2000)
	for name, line := range map[string]badline.Line{"no-delay": {}, "16ms": usb, "16ms-noisy": noisy} {
		b.Run(name, func(b *testing.B) {
			proxy := boardtest.NewProxy(b, boardtest.Start(b, boardtest.Model(b)).Port(), line)
			client := boardtest.Connect(b, proxy.Port, board.Options{})
			var cycles uint64
			for b.Loop() {
				result := run(b, client, program.Image, cosim.Options{MaxCycles: 1e6, Every: 1})
				if !result.Match {
					b.Fatal(result.Explain(program))
				}
				cycles += result.Board.Cycles
			}
			b.ReportMetric(float64(cycles)/b.Elapsed().Seconds(), "cycles/s")
		})
	}
}
