package debug

import (
	"slices"
	"strings"
	"testing"

	"slxs"
)

// The comments count the cycles that have run before each line.
const calling = `
x: 0
y: 0
_MACRO, _BOTH; _CALL, inner; _CALL, inner; _END;
_SUBROUTINE, inner;
deep:  -1, x, _zero;   // 3, 9, 12, 15 and 18
_END;
_SUBROUTINE, outer;
       _CALL, inner;   // 2
late:  -1, y, _zero;   // 5
_END;
_main: _CALL, outer;   // 1
       y, y, y;        // 7
       _BOTH;          // 8
       _BOTH;          // 14
last:  y, y, y;        // 20
       _ADD, y, x;     // 21
`

func TestCalls(t *testing.T) {
	for script, want := range map[string]string{
		"s; next":                          "stopped after 7 cycles",
		"s 2; next":                        "stopped after 5 cycles",
		"s 4; next":                        "stopped after 5 cycles",
		"s 6; next":                        "stopped after 7 cycles",
		"next 4":                           "stopped after 14 cycles",
		"s 11; next":                       "stopped after 14 cycles",
		"b outer.late; s; next":            "breakpoint 1\nstopped after 5 cycles",
		"watch x; s; next":                 "watchpoint 1: x goes from",
		"s 2; finish":                      "finished outer\nstopped after 7 cycles",
		"s 3; finish":                      "finished inner\nstopped after 5 cycles",
		"s 3; finish; finish":              "finished outer\nstopped after 7 cycles",
		"s 2; watch x; finish":             "watchpoint 1: x goes from",
		"s 2; b outer.late; finish":        "breakpoint 1\nstopped after 5 cycles",
		"c; goto 4; finish; finish":        "finished outer\nstopped after 7 cycles",
		"s 7; rs; finish":                  "finished outer\nstopped after 7 cycles",
		"s 8; finish":                      "not in a subroutine; finished the call of _BOTH\nstopped after 14 cycles",
		"s 22; finish":                     "not in a subroutine; finished the call of _ADD\nhalted after 24 cycles",
		"s 7; finish":                      "error: the PC is in no subroutine or macro call",
		"b late":                           "error: there is no late; did you mean outer.late?",
		"s 7; rn":                          "stopped after 1 cycle ",
		"s 5; rn":                          "stopped after 2 cycles",
		"s 3; rn":                          "stopped after 2 cycles",
		"s 20; rn":                         "stopped after 14 cycles",
		"s 20; rn 2":                       "stopped after 8 cycles",
		"s 3; set pc = last; rn; p $cycle": "cycle = 2\n",
	} {
		if got := do(t, start(t, calling), script); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want it to start with %q", script, got, want)
		}
	}
}

func TestFinishDoesNotClaimASubroutineThatHalts(t *testing.T) {
	const source = "x: 1\n_SUBROUTINE, f; _CLR, x; x, x, x, $; _END; _main: _CALL, f;"
	got := do(t, start(t, source), "s 2; finish")
	if want := "halted after 3 cycles"; !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want it to start with %q", got, want)
	}
}

func TestNextEndsWhenSymbolsMakeAllMemoryOneCall(t *testing.T) {
	s := start(t, calling)
	s.program.Spans = []slxs.Span{{Words: slxs.MemoryWords, Kind: slxs.Instruction, Continues: true}}
	if got, want := do(t, s, "next"), "halted after 24 cycles"; !strings.Contains(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

const nested = `x: 0
_MACRO, _INNER;
    _ADD, x, 1;
_END;
_MACRO, _OUTER;
    _INNER;
    _INNER;
    _CLR, x; _CLR, x;
_END;
_main: _OUTER;
_MACRO, _ONE; x, x, x; _END; _ONE;
`

func TestWhereLinesStart(t *testing.T) {
	s := start(t, nested)
	main, _ := s.program.Find("_main")
	for line, want := range map[int][]int{2: {0, 3}, 3: {0, 3}, 6: {0}, 7: {3}, 8: {6}, 10: {0}, 11: {8}} {
		addrs, err := s.findLine("", line)
		var rows []int
		for _, addr := range addrs {
			rows = append(rows, int(addr-main.Addr)/slxs.RowWords)
		}
		if err != nil || !slices.Equal(rows, want) {
			t.Errorf("line %d: got the instructions %v and error %v, want %v", line, rows, err, want)
		}
	}
}

func TestLinesNeedSymbols(t *testing.T) {
	s := start(t, nested)
	s.program.Symbols = slxs.Symbols{}
	if got, want := do(t, s, "break 3"), "error: the program has no symbols"; !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want it to start with %q", got, want)
	}
}
