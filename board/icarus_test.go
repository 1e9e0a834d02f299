package board_test

import (
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/board/wire"
	"slxs/fixtures"
	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/refsim"
	"slxs/rtl"
)

// underIcarus uploads and runs a program in a four-state simulator.
// It returns the bytes of the replies in hexadecimal.
func underIcarus(t *testing.T, sources rtl.Sources, image slxs.Image) string {
	last := uint16(len(image) - 1)
	var requests []byte
	number := uint16(0)
	for _, frame := range []wire.Frame{
		{Header: wire.Header{Op: wire.Hello}},
		{Header: wire.Header{Op: wire.Write, Last: last}, Data: wire.Pack(image)},
		{Header: wire.Header{Op: wire.Run, Last: 1000}, Data: wire.EncodeCount(1000)},
		{Header: wire.Header{Op: wire.Read, Last: last}},
		{Header: wire.Header{Op: wire.Hash, Last: last}},
	} {
		if frame.Op != wire.Hello {
			frame.Number = number
			number = wire.NextNumber(number)
		}
		requests = frame.Append(requests)
	}
	sources["requests.hex"] = fmt.Appendf(nil, "% x\n", requests)
	bench, err := os.ReadFile("testdata/system_tb.v")
	must(t, err)
	sources["tb.v"] = bench
	dir := tooltest.Workspace(t, sources)
	args := []string{
		"-g2005", fmt.Sprint("-Psystem_tb.BYTES=", len(requests)), "boards/slxs_shell.v", "boards/generic.v",
	}
	tooltest.Run(t, dir, "iverilog", append(args, sources.Design()...)...)
	return strings.TrimSpace(tooltest.Run(t, dir, "vvp", "-n", "a.out"))
}

func TestUploadAndRunFromUnknownValues(t *testing.T) {
	gcd, _ := fixtures.Find("gcd")
	program, err := gcd.Assemble()
	must(t, err)
	output := underIcarus(t, rtl.Embedded(), program.Image)
	stream, err := hex.DecodeString(output)
	var decoder wire.Decoder
	var replies [][]byte
	for _, b := range stream {
		frame, _ := decoder.Feed(b)
		if frame != nil && frame.Status == wire.OK {
			replies = append(replies, slices.Clone(frame.Data))
		}
	}
	if err != nil || len(replies) != 5 {
		t.Fatalf("got %d replies, want 5 (%v) in %s", len(replies), err, output)
	}
	m := refsim.New(program.Image)
	m.Run(t.Context(), 1000)
	state := wire.DecodeState(replies[2])
	if !state.Halted || state.Cycles != m.Cycles || state.Clocks != 5*m.Cycles {
		t.Errorf("got %+v, want a halt after %d cycles of 5 clocks", state, m.Cycles)
	}
	want := wire.Pack(m.Mem[:len(program.Image)])
	if !slices.Equal(replies[3], want) {
		t.Errorf("got memory %x, want %x", replies[3], want)
	}

	noReset := plant.In(t, rtl.Embedded(), plant.Edit{File: "slxs_monitor.v", Old: "data3_q <= 64'd0;"})
	output = underIcarus(t, noReset, program.Image)
	if !strings.Contains(output, "unknown output") {
		t.Errorf("with a reset missing, got %s, want %q", output, "unknown output")
	}
}
