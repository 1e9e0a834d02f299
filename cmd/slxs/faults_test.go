package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// One table of planted faults, against every command that gives a verdict on a board.

// The file fault.hex, in the project, picks one of these faults.
var plantedFaults = []plant.Edit{
	{File: "slxs_core.v", Old: "  wire [16:0] mixed = diff_q ^ word0_i;", New: `
  reg [3:0] fault[0:0];
  initial $readmemh("fault.hex", fault);
  integer retired = 0;
  reg fresh_q = 1'b1;
  wire fifth = slxs_system.cycles == 4;
  wire [16:0] mixed = diff_q ^ word0_i ^ {15'd0, fault[0] == 1 && fifth || fault[0] == 2 && fresh_q, 1'b0};
  wire waits = retire_o && slxs_system.cycles == 3 && (fault[0] == 3 || fault[0] == 6);
  always @(posedge clk_i) begin
    if (retire_o && !rst_i && slxs_system.tracker.running_o) begin
      fresh_q <= 1'b0;
      retired <= retired + 1;
      if (fault[0] == 5 && fifth || fault[0] == 7 && retired == 5) $fatal(1, "planted");
    end
  end`},
	{File: "slxs_core.v", Old: "FETCH: state_q <= ", New: "FETCH: state_q <= waits ? SPARE_6 : "},
	{File: "slxs_core.v", Old: "IDLE, SPARE_6,", New: "SPARE_6: if (fault[0] == 6) state_q <= READ_A;\n IDLE,"},
	{File: "slxs_monitor.v", Old: "  reg in_order_q;", New: `  reg in_order_q;
  reg [3:0] fault[0:0];
  initial $readmemh("fault.hex", fault);`},
	{File: "slxs_monitor.v", Old: "CLOSE: if (", New: "CLOSE: if (!(fault[0] == 4 && op == OP_READ) && "},
}

// An answer is what a command says of a fault.
type answer struct {
	Kind         string
	Cycle        uint64
	NeedsPowerUp bool `json:"needs_power_up"`
}

var faultTable = []struct {
	name   string
	number int
	want   answer
	// onPort says that the answer is the same where the board cannot be powered up, and its design not heard.
	onPort bool
}{
	{"a wrong value", 1, answer{Kind: "instruction", Cycle: 5}, true},
	{"a fault only after power-up", 2, answer{Kind: "instruction", Cycle: 1, NeedsPowerUp: true}, false},
	{"a hang", 3, answer{Kind: "instruction", Cycle: 5}, true},
	{"silence", 4, answer{Kind: "silence"}, false},
	{"a failed assertion", 5, answer{Kind: "assertion", Cycle: 5}, false},
	{"a wrong clock count", 6, answer{Kind: "clocks", Cycle: 5}, true},
}

var verdictCommands = [][]string{
	{"cosim", "gcd"},
	{"test", "gcd"},
	{"guest", "run", "stop.s8asm", "--input", "21"},
	{"regress", "--count", "0", "--only", "fixtures/gcd"},
}

// A faultRig is a folder with the faulty project.
type faultRig struct {
	*testing.T
	dir string
	// outputs holds what each line that was asked printed, since several commands give the same reproducer.
	outputs map[string]string
}

func newFaultRig(t *testing.T, fault int) faultRig {
	tooltest.Need(t, "verilator", "sh")
	files := map[string][]byte{
		"stop.s8asm":    []byte("LES r0\nSTOPP\n"),
		"rtl/fault.hex": fmt.Appendln(nil, fault),
		"short.slxs":    []byte("x: 0\ny: 0\n_main: _MOV, y, x;\n_XOR, x, y;\n_XOR, x, y;\n"),
		"cases.csv":     []byte("x,y\n1,1\n2,2\n3,3\n4,4\n5,5\n"),
	}
	for name, data := range plant.In(t, rtl.Embedded(), plantedFaults...) {
		files["rtl/"+name] = data
	}
	return faultRig{T: t, dir: tooltest.Workspace(t, files), outputs: map[string]string{}}
}

// fails runs a shell line, which must exit with 1, and returns its stdout.
func (r faultRig) fails(line, stdin string) string {
	r.Helper()
	command := exec.CommandContext(r.Context(), "sh", "-c", line)
	command.Dir, command.Stdin = r.dir, strings.NewReader(stdin)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	stdout, _ := command.Output()
	if code := command.ProcessState.ExitCode(); code != 1 {
		r.Fatalf("%s: got exit code %d, want 1\n%s%s", line, code, stdout, &stderr)
	}
	return string(stdout)
}

// ask returns a command's answer, and its reproducer.
func (r faultRig) ask(line string) (answer, string) {
	r.Helper()
	type found struct {
		Divergence struct {
			answer
			Reproduce string
		}
	}
	var report struct {
		found
		Failures []found
	}
	if r.outputs[line] == "" {
		r.outputs[line] = r.fails(line+" --json", "")
	}
	if err := json.Unmarshal([]byte(r.outputs[line]), &report); err != nil {
		r.Fatalf("%s: %v", line, err)
	}
	first := append(report.Failures, report.found)[0].Divergence
	return first.answer, first.Reproduce
}

// wantAnswer holds a command and its reproducer to one answer.
func (r faultRig) wantAnswer(line string, want answer) {
	r.Helper()
	got, reproducer := r.ask(line)
	if got != want {
		r.Fatalf("%s: got %+v, want %+v", line, got, want)
	}
	if got, _ := r.ask(reproducer); got != want {
		r.Errorf("%s, the reproducer of %s: got %+v, want %+v", reproducer, line, got, want)
	}
}

func TestOneFaultHasOneAnswer(t *testing.T) {
	for _, fault := range faultTable {
		t.Run(fault.name, func(t *testing.T) {
			r := newFaultRig(t, fault.number)
			for _, command := range verdictCommands {
				r.wantAnswer("slxs "+strings.Join(command, " ")+" --rtl rtl", fault.want)
			}
			if !fault.onPort {
				return
			}
			port, stop := startServedBoard(t, r.dir, nil, "--rtl", "rtl")
			defer stop()
			for _, command := range verdictCommands {
				r.wantAnswer("slxs "+strings.Join(command, " ")+" --port "+port, fault.want)
			}
			session := r.fails("slxs debug gcd --port "+port, "continue\n")
			_, reproducer, _ := strings.Cut(session, "to reproduce:\n")
			reproducer, _, _ = strings.Cut(reproducer, "\n")
			if !strings.Contains(session, fmt.Sprintf("first wrong cycle: %d,", fault.want.Cycle)) {
				t.Errorf("the debugger does not name cycle %d:\n%s", fault.want.Cycle, session)
			}
			r.wantAnswer(strings.TrimSpace(reproducer), fault.want)
		})
	}
}

func TestAShortTimeOutIsNoFaultOfTheDesign(t *testing.T) {
	const noFault, silence = 0, 4
	const line = "slxs cosim gcd --rtl rtl --timeout "
	said := newFaultRig(t, noFault).fails(line+"1ns 2>&1; test $? != 3", "")
	if !strings.Contains(said, "raise --timeout") {
		t.Errorf("the time-out is not named:\n%s", said)
	}
	newFaultRig(t, silence).wantAnswer(line+"29s", answer{Kind: "silence"})
}

func TestEveryCommandCanWaiveTheClocks(t *testing.T) {
	const wrongClocks = 6
	r := newFaultRig(t, wrongClocks)
	port, stop := startServedBoard(t, r.dir, nil, "--rtl", "rtl")
	defer stop()
	for _, command := range verdictCommands {
		tooltest.Run(t, r.dir, "slxs", slices.Concat(command, []string{"--port", port, "--any-clocks"})...)
	}
	tooltest.Run(t, r.dir, "sh", "-c", "echo continue | slxs debug gcd --any-clocks --port "+port)
}

func TestABreakdownThatNeedsEarlierCasesHasARowACountAndAReproducer(t *testing.T) {
	const sixthSincePowerUp = 7
	r := newFaultRig(t, sixthSincePowerUp)
	const line = "slxs test short.slxs --vectors cases.csv --in x=x --out y=y --rtl rtl"
	report := r.fails(line, "")
	for _, want := range []string{"FAIL cases.csv:3:", "needs the cases before it", "1 passed, 1 failed, 3 not run"} {
		if !strings.Contains(report, want) {
			t.Errorf("the report lacks %q:\n%s", want, report)
		}
	}
	r.wantAnswer(line, answer{Kind: "assertion", Cycle: 2})
}
