//go:build unix

package batch_test

import (
	"io"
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

// startBoard powers up the board, with edits if there are any, and opens its port until the test ends.
func startBoard(t testing.TB, edits []plant.Edit, plusargs ...string) io.ReadWriteCloser {
	t.Helper()
	tooltest.Need(t, "verilator")
	model, err := virtual.Build(t.Context(), virtual.Options{Sources: plant.In(t, rtl.Embedded(), edits...)})
	must(t, err)
	simulated, err := model.Start(virtual.Power{Seed: 1, Args: plusargs})
	must(t, err)
	t.Cleanup(simulated.Close)
	return open(t, simulated.Port())
}

func open(t testing.TB, name string) io.ReadWriteCloser {
	t.Helper()
	stream, err := port.Open(t.Context(), name, rtl.DefaultBaud)
	must(t, err)
	return stream
}

func connect(t testing.TB, stream io.ReadWriteCloser) *board.Board {
	t.Helper()
	client, err := board.Connect(t.Context(), stream, board.Options{Timeout: virtual.DefaultTimeout})
	must(t, err)
	t.Cleanup(func() { client.Close() })
	return client
}

func connectOver(t testing.TB, line badline.Line, stream io.ReadWriteCloser) *board.Board {
	t.Helper()
	return connect(t, open(t, badline.NewProxy(t, stream, line).Port))
}

func assemble(t testing.TB, source string) *slxs.Program {
	t.Helper()
	result, err := assembler.Assemble("test.slxs", []byte(source), assembler.Options{})
	must(t, err)
	return &result.Program
}
