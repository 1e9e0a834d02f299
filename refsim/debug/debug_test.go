package debug

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/refsim"
)

const source = `n: 0
t: [1, -2]
_MACRO, _TWICE;
    -1, n, _zero;
    -1, n, _zero;
_END;
_main: _TWICE;
sum:   _ADD, t(0), n;

       _TWICE;
       _MOV, edited(2), &t(1);
edited: n, n, n, _main;
`

func start(t testing.TB, text string) *Session {
	result, err := assembler.Assemble("t.slxs", []byte(text), assembler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(t.Context(), &result.Program, Options{MaxCycles: 1e8})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func do(t testing.TB, s *Session, script string) (output string) {
	t.Helper()
	for line := range strings.SplitSeq(script, ";") {
		var err error
		output, err = s.Do(t.Context(), line)
		if err != nil {
			return "error: " + err.Error()
		}
	}
	return output
}

func TestCommands(t *testing.T) {
	for script, want := range map[string]string{
		"step": "stopped after 1 cycle at PC 0x0014, _main, t.slxs:4\n" +
			"    -1, n, _zero;\n  called from t.slxs:7\n    _main: _TWICE;",
		"s 3; next":                       "after 6 cycles",
		"s 4; n":                          "after 6 cycles",
		"n 4":                             "after 8 cycles",
		"s 6; rn":                         "after 3 cycles",
		"s 8; rn 3":                       "after 1 cycle",
		"s 2; rs 5":                       "at the start\nstopped after 0 cycles",
		"b sum; c; c":                     "breakpoint 1\nstopped after 12 cycles",
		"b sum; c; c; c; rc":              "breakpoint 1\nstopped after 12 cycles",
		"b sum; c; rc":                    "at the start",
		"b 9; c":                          "after 6 cycles",
		"b t.slxs:5":                      "and in 1 more",
		"b 7; c":                          "after 1 cycle",
		"b *0x1c; s 100":                  "after 3 cycles",
		"b sum; goto 100; p cycle":        "cycle = 100",
		"b sum; goto 100; run":            "after 3 cycles",
		"watch t; c":                      "watchpoint 1: t(0) goes from 0x00001 (1) to 0x00003 (3) at PC 0x0024",
		"watch t(0); s 9; s 4; rc":        "after 5 cycles",
		"watch edited(2); c":              "n, n, t(1)*, _main",
		"s 9; list":                       "=> 0034  edited         n, n, t(1)*, _main",
		"p/x t n":                         "t(0) = 0x00001 (1)\nt(1) = 0x1fffe (-2)\nn = 0x00000 (0)",
		"s; set var n = -9; s 2; p n":     "(-7)",
		"s; set n = 9; s 2; rs 2; p n":    "(9)",
		"s; set n = 9; rs; s 3; p n":      "(2)",
		"set t = 5, 6; p t[1]":            "(6)",
		"set pc = edited; s; p n":         "(0)",
		"b sum; delete 1; s 20; p $cycle": "cycle = 20",
		"b summ":                          "error: there is no summ; did you mean sum?",
		"b n":                             "error: n is data",
		"b 13":                            "error: there is no instruction at or after t.slxs:13",
		"set t = 1":                       "error: t takes 2 values",
		"set t = hex:2b7e":                "t(0) = 0x0002b (43)\nt(1) = 0x0007e (126)",
		"set t = hex:2b7":                 "error: \"2b7\" is not pairs of hexadecimal digits",
		"s 1,000; s 1_000; p cycle":       "cycle = 2000",
		"p *65536":                        "error: \"*65536\" is not an address",
		"s -1":                            "error: \"-1\" is not a count",
		"contnue":                         "did you mean continue?",
		"watch":                           "error: write \"watch WORDS...\"",
		"watch n, t; b sum; d 1 3; info":  "watchpoint 2: t",
		"set pc = *0x1d; list":            "=> 001d  sum(1)",
		"d 4":                             "error: there is no breakpoint",
	} {
		got := do(t, start(t, source), script)
		if !strings.Contains(got, want) {
			t.Errorf("%s: got\n%s\nwant it to contain\n%s", script, got, want)
		}
	}
}

// Row 0 is the assembler's own jump to _main, so no line of the source is its.
func TestRowZeroHasNoSource(t *testing.T) {
	for script, want := range map[string]string{
		"where": "stopped after 0 cycles at PC 0x0000\n       1  0000",
		"list":  "  => 0000",
		"b 2":   "breakpoint 1: PC 0x0008, _main, t.slxs:2\n",
	} {
		got := do(t, start(t, "x: 1\n_main: _CLR, x;"), script)
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want it to start with %q", script, got, want)
		}
	}
}

func TestOnlyLabelsAreSuggestedAsPlaces(t *testing.T) {
	got := do(t, start(t, "total: 1\n_main: _CLR, total;"), "break totl")
	if want := "error: there is no label called totl"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHelpIsGroupedAndFitsATerminal(t *testing.T) {
	help := do(t, start(t, source), "help")
	if want := "Going back:\n  reverse-step, rs [N] "; !strings.Contains(help, want) {
		t.Errorf("got\n%s\nwant it to contain %q", help, want)
	}
	for line := range strings.SplitSeq(help, "\n") {
		if len(line) > 80 {
			t.Errorf("%q is wider than 80 columns", line)
		}
	}
}

func TestHalt(t *testing.T) {
	got := do(t, start(t, "x: 1\n_main: _CLR, x;"), "c; s; n 1000000000")
	if want := "halted after 2 cycles"; !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want it to start with %q", got, want)
	}
}

func TestLimit(t *testing.T) {
	for hint, want := range map[string]string{
		"":         "still running after 50 cycles, the most for one command\nstopped after 100 cycles",
		"raise it": "still running after 50 cycles, the most for one command; raise it\nstopped after 100 cycles",
	} {
		s := start(t, source)
		s.options = Options{MaxCycles: 50, LimitHint: hint}
		got := do(t, s, "c; c")
		if !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want it to start with %q", got, want)
		}
	}
}

func TestInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, err := start(t, source).Do(ctx, "c")
	if err != nil || !strings.HasPrefix(got, "interrupted") {
		t.Errorf("got %q and error %v, want \"interrupted\" and no error", got, err)
	}
}

// Any path through time, with edits on the way, ends in the state that a plain run with the surviving edits gives.
func TestHistoryEqualsAPlainRun(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	image := start(t, source).program.Image
	h := newHistory(*refsim.New(image))
	for range 60 {
		now := h.now.Cycles
		action := random.IntN(4)
		switch action {
		case 0:
			distances := []uint64{1, now % h.interval, random.Uint64N(200_000)}
			h.rewind(now - min(now, distances[random.IntN(len(distances))]))
		case 1:
			value := slxs.Word(random.IntN(1000))
			h.change(func(m *refsim.Machine) { m.Mem[7] += value })
		default:
			nextCheckpoint := (now/h.interval + 1) * h.interval
			limits := []uint64{now + random.Uint64N(150_000), nextCheckpoint}
			h.forward(t.Context(), limits[random.IntN(len(limits))], nil)
		}
		plain := refsim.New(image)
		for _, e := range h.edits {
			plain.Run(t.Context(), e.cycles)
			e.apply(plain)
		}
		plain.Run(t.Context(), h.now.Cycles)
		if *plain != h.now {
			t.Fatalf("got PC %d at cycle %d, want PC %d at cycle %d; same memory: %v",
				h.now.PC, h.now.Cycles, plain.PC, plain.Cycles, h.now.Mem == plain.Mem)
		}
		if len(h.checkpoints) > mostCheckpoints {
			t.Fatalf("got %d checkpoints, want at most %d", len(h.checkpoints), mostCheckpoints)
		}
	}
	if h.interval == firstInterval {
		t.Error("the run was too short to thin the checkpoints")
	}
}

func BenchmarkStepBackAfter100MillionCycles(b *testing.B) {
	s := start(b, source)
	do(b, s, "c")
	for b.Loop() {
		do(b, s, "rs")
	}
	b.ReportMetric(float64(len(s.history.checkpoints))/4, "MiB-of-checkpoints")
}

func TestWithoutComment(t *testing.T) {
	for line, want := range map[string]string{
		"# print x":                "",
		"#1 print x":               "",
		"step#twice":               "step",
		"step 2#3":                 "step 2",
		"print x #1":               "print x ",
		"print x#1st":              "print x",
		"set x = 0xff#1":           "set x = 0xff",
		"print v#1,t#12(0) # both": "print v#1,t#12(0) ",
		"set t = file:a#b.bin # c": "set t = file:a#b.bin ",
		"break a#b.slxs:3 # c":     "break a#b.slxs:3 ",
	} {
		if got := withoutComment(line); got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

func TestVariablesOfBlocks(t *testing.T) {
	const source = "_MACRO, _M;\nv: 5\nt: [1, 2]\n_XOR, v, 1;\n_END;\n_main: _M; _M;"
	for script, want := range map[string]string{
		"print v#1":                  "v#1 = 0x00005 (5)",
		"print t#2(1) # the last":    "t#2(1) = 0x00002 (2)",
		"print t#2=hex":              "t#2 = hex:0102",
		"set v#2 = 9; c; p v#1, v#2": "v#1 = 0x00004 (4)\nv#2 = 0x00008 (8)",
		"watch v#2; c":               "watchpoint 1: v#2 goes from 0x00005 (5) to 0x00004 (4)",
		"break v#1":                  `error: v#1 is data, not a label; try "watch v#1"`,
		"print v#3":                  "error: there is no v#3",
	} {
		if got := do(t, start(t, source), script); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want it to start with %q", script, got, want)
		}
	}
}

func TestSessionFromALaterCycle(t *testing.T) {
	const counter = "n: 0\n_main: -1, n, _zero;\n_zero, _zero, _zero, _main;\n"
	const first = firstInterval + 7
	program := start(t, counter).program
	after := func(cycles uint64) *refsim.Machine {
		m := refsim.New(program.Image)
		runUntil(m, cycles, nil)
		return m
	}
	s, err := New(t.Context(), program, Options{MaxCycles: 1e8, Start: after(first)})
	if err != nil {
		t.Fatal(err)
	}
	const pastThinning = 2 * mostCheckpoints * firstInterval
	for _, cycle := range []uint64{first + 1, pastThinning, 3 * firstInterval, first + firstInterval, first - 1, 0} {
		do(t, s, fmt.Sprint("goto ", cycle))
		if want := after(max(cycle, first)); s.history.now != *want {
			t.Errorf("goto %d: got cycle %d, want the machine of cycle %d", cycle, s.history.now.Cycles, want.Cycles)
		}
	}
	do(t, s, "step 9000; watch 0xffff; reverse-continue")
	if got := s.history.now.Cycles; got != first {
		t.Errorf("a search that finds nothing ends at cycle %d, want %d", got, first)
	}
}

// A wrongBoard disagrees after every run.
type wrongBoard struct{}

func (wrongBoard) Load(context.Context, *refsim.Machine) error { return nil }

func (wrongBoard) Read(context.Context, *slxs.Memory, slxs.Addr, int) error { return nil }

func (wrongBoard) RunTo(_ context.Context, cycle uint64) (slxs.Addr, uint64, string, error) {
	return 0, cycle, "n differs", nil
}

func TestMismatchHint(t *testing.T) {
	for hint, want := range map[string]string{
		"":            "starts from the reference's.\n",
		"look closer": "starts from the reference's; look closer.\n",
	} {
		options := Options{MaxCycles: 10, Board: wrongBoard{}, MismatchHint: hint}
		s, err := New(t.Context(), start(t, source).program, options)
		if err != nil {
			t.Fatal(err)
		}
		got := do(t, s, "step")
		if !strings.Contains(got, want) || !s.Disagreed() {
			t.Errorf("got %q (disagreed: %v), want a disagreement with %q", got, s.Disagreed(), want)
		}
	}
}

// A blankBoard holds only zeros, though its hash agrees after every run.
type blankBoard struct{ wrongBoard }

func (blankBoard) RunTo(_ context.Context, cycle uint64) (slxs.Addr, uint64, string, error) {
	return 0, cycle, "", nil
}

func TestWatchedWordsAreReadFromTheBoard(t *testing.T) {
	program := start(t, "n: 5\n_main: 1, n, _zero;\n_zero, _zero, _zero, _main;\n").program
	s, err := New(t.Context(), program, Options{MaxCycles: 10, Board: blankBoard{}})
	if err != nil {
		t.Fatal(err)
	}
	do(t, s, "watch n")
	got := do(t, s, "continue")
	if !strings.Contains(got, "n is 0x00000 (0) on the board") || strings.Contains(got, "goes from") || !s.Disagreed() {
		t.Errorf("got %q, want the board's word, and none of the reference's as the board's", got)
	}
}
