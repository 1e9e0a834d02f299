package board_test

import (
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/fixtures"
	"slxs/internal/tool/tooltest"
	"slxs/refsim"
	"slxs/rtl"
)

// underIcarus uploads and runs a program in a four-state simulator, and returns the bytes of the replies in hexadecimal.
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
			frame.Number, number = number, wire.NextNumber(number)
		}
		requests = frame.Append(requests)
	}
	sources["requests.hex"] = fmt.Appendf(nil, "% x\n", requests)
	sources["tb.v"], _ = os.ReadFile("testdata/system_tb.v")
	dir := tooltest.Workspace(t, sources)
	tooltest.Run(t, dir, "iverilog", slices.Concat([]string{"-g2005", fmt.Sprint("-Psystem_tb.BYTES=", len(requests)), "boards/slxs_shell.v", "boards/generic.v"}, sources.Design())...)
	return strings.TrimSpace(tooltest.Run(t, dir, "vvp", "-n", "a.out"))
}

func TestUploadAndRunFromUnknownValues(t *testing.T) {
	gcd, _ := fixtures.Find("gcd")
	program, _ := gcd.Assemble()
	output := underIcarus(t, rtl.Embedded(), program.Image)
	stream, err := hex.DecodeString(output)
	var decoder wire.Decoder
	var replies [][]byte
	for _, b := range stream {
		if frame, _ := decoder.Feed(b); frame != nil && frame.Status == wire.OK {
			replies = append(replies, slices.Clone(frame.Data))
		}
	}
	if err != nil || len(replies) != 5 {
		t.Fatalf("%d replies in %s", len(replies), output)
	}
	m := refsim.New(program.Image)
	m.Run(t.Context(), 1000)
	state := wire.DecodeState(replies[2])
	if !state.Halted || state.Cycles != m.Cycles || state.Clocks != 5*m.Cycles || !slices.Equal(replies[3], wire.Pack(m.Mem[:len(program.Image)])) {
		t.Errorf("%+v\n%x", state, replies[3])
	}

	noReset := boardtest.Plant(t, boardtest.Edit{File: "slxs_monitor.v", Old: "data3_q <= 64'd0;"})
	if output := underIcarus(t, noReset, program.Image); !strings.Contains(output, "unknown output") {
		t.Errorf("a missing reset goes unnoticed: %s", output)
	}
}
