// Package boardtest gives the tests of the libraries a simulated board.
package boardtest

import (
	"cmp"
	"io"
	"math/rand/v2"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/board"
	"slxs/board/port"
	"slxs/board/virtual"
	"slxs/internal/testkit/badline"
	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// Model builds the board, with edits if there are any.
func Model(t testing.TB, edits ...plant.Edit) *virtual.Model {
	t.Helper()
	tooltest.Need(t, "verilator")
	var options virtual.Options
	if len(edits) > 0 {
		options.Sources = plant.In(t, rtl.Embedded(), edits...)
	}
	model, err := virtual.Build(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// Start powers up a model until the test ends.
func Start(t testing.TB, model *virtual.Model, plusargs ...string) *virtual.Board {
	t.Helper()
	simulated, err := model.Start(virtual.Power{Seed: 1, Args: plusargs})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(simulated.Close)
	return simulated
}

// Connect connects to a port until the test ends. The time-out defaults to that of a simulated board.
func Connect(t testing.TB, name string, options board.Options) *board.Board {
	t.Helper()
	options.Timeout = cmp.Or(options.Timeout, virtual.DefaultTimeout)
	b, err := port.Connect(t.Context(), name, rtl.DefaultBaud, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { b.Close() })
	return b
}

// Board starts the board, with edits if there are any, and connects to it.
func Board(t testing.TB, edits ...plant.Edit) *board.Board {
	return Connect(t, Start(t, Model(t, edits...)).Port(), board.Options{})
}

// open opens a board's port for a proxy or a meter.
func open(t testing.TB, name string) io.ReadWriteCloser {
	t.Helper()
	stream, err := port.Open(t.Context(), name, rtl.DefaultBaud)
	if err != nil {
		t.Fatal(err)
	}
	return stream
}

// Metered starts the board, and connects to it through a Meter.
func Metered(t testing.TB) (*board.Board, *badline.Meter) {
	t.Helper()
	meter := badline.NewMeter(open(t, Start(t, Model(t)).Port()))
	b, err := board.Connect(t.Context(), meter, board.Options{Timeout: virtual.DefaultTimeout})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { b.Close() })
	return b, meter
}

// Assemble returns the program of a source.
func Assemble(t testing.TB, source string) *slxs.Program {
	t.Helper()
	result, err := assembler.Assemble("test.slxs", []byte(source), assembler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &result.Program
}

// Endless is a program that counts and never halts.
const Endless = "n: 0\n_main: -1, n, _zero;\n_zero, _zero, _zero, _main;"

// RandomImage returns the same random words for the same seed.
func RandomImage(seed uint64, words int) slxs.Image {
	random := rand.New(rand.NewPCG(seed, 0))
	image := make(slxs.Image, words)
	for i := range image {
		image[i] = slxs.Word(random.Uint32()) & slxs.WordMask
	}
	return image
}
