//go:build unix

package conformance

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/internal/testkit/badline"
	"slxs/internal/testkit/plant"
)

func named(t *testing.T, name string) Test {
	t.Helper()
	index := slices.IndexFunc(Tests(), func(test Test) bool { return test.Name == name })
	if index < 0 {
		t.Fatal("there is no test", name)
	}
	return Tests()[index]
}

func TestTheBoardConforms(t *testing.T) {
	t.Parallel()
	b := boardtest.Board(t)
	for _, test := range Tests() {
		if err := test.Run(t.Context(), b, false); err != nil {
			t.Errorf("%s: %v", test.Name, err)
		}
	}
	if err := b.Flash(t.Context(), boardtest.RandomImage(1, 100)); err != nil {
		t.Error("the connection does not work afterwards:", err)
	}
}

func TestLatencyChangesNoVerdict(t *testing.T) {
	t.Parallel()
	simulated := boardtest.Start(t, boardtest.Model(t))
	proxy := boardtest.NewProxy(t, simulated.Port(), badline.Line{Delay: 8 * time.Millisecond, Baud: 1_000_000})
	b := boardtest.Connect(t, proxy.Port, board.Options{})
	for _, name := range []string{"overflow", "while-running", "no-wait"} {
		if err := named(t, name).Run(t.Context(), b, false); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAnUnpluggedBoardBreaksNoPromise(t *testing.T) {
	proxy := boardtest.NewProxy(t, boardtest.Start(t, boardtest.Model(t)).Port(), badline.Line{})
	b := boardtest.Connect(t, proxy.Port, board.Options{})
	proxy.Unplug()
	if err := named(t, "hello").Run(t.Context(), b, false); !errors.Is(err, board.ErrClosed) {
		t.Errorf("got %v, want ErrClosed", err)
	}
}

const fallsSilent = "answered no Hello"

// In each fault's text, ON stands for its plusarg.
var faults = []struct {
	test, file, old, faulty, want string
}{
	{"damaged-frames", "frame_rx", "crc == GOOD_CRC", "(crc | {ON, 31'd0}) == GOOD_CRC", "bit 31 of the remainder"},
	{"oversized-frames", "frame_rx", "&& !overflow_q", "&& (!overflow_q || ON)", "must drop it in silence"},
	{"flags", "frame_rx", "escaped_q <= byte_i == ESCAPE;",
		"escaped_q <= byte_i == ESCAPE; if (ON && escaped_q && byte_i == FLAG) checked_q <= write_q;", "escape"},
	{"stop", "tracker", "if (stop_i)", "if (stop_i && !ON)", "the core still runs"},
	{"limit", "tracker", "limit_q <= limit_i;", "limit_q <= limit_i & ~{7'd0, ON, 40'd0};", "the cycle count is"},
	{"counters", "tracker", "last_addr_o <= retire_addr_i;",
		"last_addr_o <= retire_addr_i; if (ON) clocks_o[47:32] <= clocks_o[47:32];", "the clock count is"},
	{"set", "monitor", "set_signature_o = data3_q;",
		"set_signature_o = ON ? {32'd0, data3_q[31:0]} : data3_q;", "the signature is"},
	{"echoed-replies", "monitor", "move(is_reply ? IDLE", "move(is_reply && !ON ? IDLE", "must drop it in silence"},
	{"wait-length", "monitor", "if (running_i && bits_q == 8'd1)",
		"if (running_i && {bits_q[7] && !ON, bits_q[6:0]} == 8'd1)", "a wait of 16384 clocks"},
	{"unknown-commands", "monitor", "CLOSE: if (tx_ready_i)",
		"CLOSE: if (tx_ready_i && !(ON && op == 4'd13))", fallsSilent},
}

func TestPlantedFaultsAreNamed(t *testing.T) {
	t.Parallel()
	var edits []plant.Edit
	declared := map[string]string{}
	for i, fault := range faults {
		file := "slxs_" + fault.file + ".v"
		on := fmt.Sprint("fault_", i)
		declared[file] += fmt.Sprintf("reg %s; initial %s = $test$plusargs(%q) != 0;\n", on, on, on)
		faulty := strings.ReplaceAll(fault.faulty, "ON", on)
		edits = append(edits, plant.Edit{File: file, Old: fault.old, New: faulty})
	}
	for file, text := range declared {
		edits = append(edits, plant.Edit{File: file, Old: "\n);\n", New: "\n);\n" + text})
	}
	model := boardtest.Model(t, edits...)
	for i, fault := range faults {
		t.Run(fault.test, func(t *testing.T) {
			simulated := boardtest.Start(t, model, fmt.Sprint("+fault_", i))
			var options board.Options
			if fault.want == fallsSilent {
				options.Timeout = 2 * time.Second
			}
			b := boardtest.Connect(t, simulated.Port(), options)
			err := named(t, fault.test).Run(t.Context(), b, false)
			var violation *Violation
			if !errors.As(err, &violation) || !strings.Contains(err.Error(), fault.want) {
				t.Errorf("got %v, want a violation with %q", err, fault.want)
			}
			t.Log(err)
		})
	}
}
