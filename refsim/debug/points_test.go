package debug

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const counting = `LIMIT = 3
BIG = 1 << 70
T = [4, -5]
F(x) = x
AT = &k - &n
n: 0
k: 7
copy: 0
wide: [0x5678, 0x1234, 0xffff, 1]
bytes: [1, 2]
_main: -1, n, _zero;
again: _MOV, copy, k;
       _zero, _zero, _zero, _main;
`

func TestConditionsCountsAndDisplays(t *testing.T) {
	for script, want := range map[string]string{
		"b again if n == LIMIT; c; p n":               "(3)",
		"b again if n>1&&k!=7 || cycle >= 14; c; p n": "(5)",
		"b _main if n == 2; goto 50; rc; p n cycle":   "(2)\ncycle = 7",
		"watch n if n == 2; goto 50; rc":              "n goes from 0x00001 (1) to 0x00002 (2)",
		"set n = -4; b again if n == 0x1fffe; c; p n": "(-2)",
		"b again; condition 1 n == T(0); c; p n":      "(4)",
		"b again if n == 9; condition 1; c; p n":      "(1)",
		"b again; ignore 1 4; c; p n":                 "(5)",
		"b again; ignore 1 4; s 6; info":              "; hit 2 times; ignores 2 more hits",
		"b again; goto 30000; ignore 1 9000; rc; p n": "(1000)",
		"b again; c; c; run; info":                    "; hit 1 time\n",
		"tbreak again; c; info":                       "no breakpoints",
		"tbreak again; goto 9; rc; rc":                "at the start",
		"rwatch k; c":                                 "read watchpoint 1: k is read as 0x00007 (7) at",
		"rwatch k; goto 10; rc; p cycle":              "cycle = 8",
		"rwatch n; c":                                 "n is read, and goes from",
		"rwatch copy; s 20; p cycle":                  "cycle = 20",
		"awatch copy; c; c":                           "copy is written, and stays 0x00007 (7)",
		"display n k; undisplay 2; s 9; rs 3":         "\n1: n = 0x00002 (2)\n",
		"display bytes=hex; set bytes = 256, 0; s":    "\n1: bytes(0)",
		"display/w wide; info display":                "display 1: wide=u32",
		"p LIMIT BIG":                                 "(3), a constant\nBIG = 0x400000000000000000 (11805",
		"p AT":                                        "AT = 0x1 (1)",
		"p T":                                         "T(1) = -0x5 (-5), a constant",
		"x/wx wide":                                   "wide(0) = 0x12345678 (305419896)\nwide(2) = 0x0001ffff",
		"p wide=u64":                                  "wide = 0x0001ffff12345678 (",
		"p bytes=be8 bytes=le8":                       "bytes = 0x0102 (258)\nbytes = 0x0201 (513)",
		"p wide=le8":                                  "error: wide(0) is 0x05678 (22136), which does not fit",
		"p n=u32":                                     "error: n has 1 word",
		"p F":                                         "error: F is a constant whose value is not kept",
		"p T(2)":                                      "error: T is a constant table of 2 elements",
		"set LIMIT = 1":                               "error: LIMIT is a constant",
		"b again if n = 3":                            "is not a comparison",
		"b again if wide == 3":                        "error: wide is a list",
		"b again if n > 70000":                        "error: words are compared as signed",
		"b again; ignore 1":                           `error: write "ignore N COUNT"`,
		"undisplay 1":                                 "error: there is no display 1",
	} {
		if got := do(t, start(t, counting), script); !strings.Contains(got, want) {
			t.Errorf("%s: got\n%s\nwant it to contain\n%s", script, got, want)
		}
	}
}

func TestBothDirectionsMeetTheSameBreakpoints(t *testing.T) {
	const end = 3 * firstInterval
	s := start(t, counting)
	s.options.MaxCycles = end
	do(t, s, "b _main if n > 1360 && n < 1370; b again if n == 1365 || n == 3000")
	stops := func(command string) (cycles []uint64) {
		for strings.HasPrefix(do(t, s, command), "breakpoint") {
			cycles = append(cycles, s.history.now.Cycles)
		}
		return cycles
	}
	forwards, backwards := stops("c"), stops("rc")
	slices.Reverse(backwards)
	if len(forwards) != 11 || !slices.Equal(forwards, backwards) {
		t.Errorf("got %v forwards and %v backwards, want the same 11", forwards, backwards)
	}
}

func TestConditionsAndDisplaysAreReadFromTheBoard(t *testing.T) {
	for _, point := range []string{"tbreak again if k == 7", "rwatch k"} {
		for _, travel := range []string{"%s; continue", "goto 9; %s; reverse-continue"} {
			s, err := New(t.Context(), start(t, counting).program, Options{MaxCycles: 10, Board: blankBoard{}})
			if err != nil {
				t.Fatal(err)
			}
			got := do(t, s, "display k; "+fmt.Sprintf(travel, point))
			isBoards := strings.Contains(got, "k is 0x00000 (0) on the board") &&
				strings.Contains(got, "1: k = 0x00000")
			if !isBoards || strings.Contains(got, "point 1") {
				t.Errorf("%s: got %q, want the board's word, and no stop that rests on the reference's", point, got)
			}
		}
	}
}
