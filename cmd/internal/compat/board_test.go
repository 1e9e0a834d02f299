package compat

import (
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// A boardUse is something that a user does with a board that is right.
type boardUse struct {
	name string
	run  func(u user, port string)
}

// releasedBoardUses work with either host on the other side's board.
var releasedBoardUses = []boardUse{
	{"flash and dump", flashAndDump},
	{"cosim", cosim},
	{"debug", debug},
	{"regress", func(u user, port string) { u.expect(0, smallRegress+" --port "+port, `"failed":0`) }},
}

// newBoardUses are tried by the current host alone, on the released board. Add one for each new command or flag that
// talks to a board.
var newBoardUses = []boardUse{
	{"only the total of clocks", func(u user, port string) { expectTotalOnly(u, "--port "+port) }},
	{"test", func(u user, port string) { u.expect(0, "test aes gcd --json --on "+port, `"passed":2`, `"failed":0`) }},
}

const smallRegress = "regress --count 2 --shard 1/12 --json"

func flashAndDump(u user, port string) {
	u.expect(0, "flash reverse --run --json --port "+port, `"verified":true`, `"cycles":59`)
	u.expect(0, "dump reverse -o board.txt --port "+port)
	u.expect(0, "run reverse --dump reference.txt")
	if got, want := u.read("board.txt"), u.read("reference.txt"); got != want {
		u.t.Errorf("want the dump\n%s\ngot\n%s", want, got)
	}
}

func cosim(u user, port string) {
	u.expect(0, "cosim aes --json --port "+port, `"result":"match"`)
	u.expect(0, "cosim gcd --every 1 --full-dump --json --port "+port, `"result":"match"`)
}

func debug(u user, port string) {
	const script = "watch values\ncontinue\nreverse-step\nset sum = 5\ndelete\nnext 3\ncontinue\nprint sum values\n"
	want := u.run("debug reverse", script)
	got := u.run("debug reverse --port "+port, script)
	if got.exit != 0 || got.stdout != want.stdout || !strings.Contains(got.stdout, "sum") {
		u.t.Errorf("want %v\ngot %v", want, got)
	}
}

// locateFault expects the fault of exportFaulty on the board that the flags choose.
func locateFault(u user, flags string) {
	u.expect(1, "cosim halve.slxs --json "+flags, `"result":"mismatch"`, `"cycle":3`, `"pc":12`, `"value":131069`)
}

func drive(t *testing.T, host, board string, uses []boardUse) {
	begin(t)
	tooltest.Need(t, "verilator")
	owner := newUser(t, board)
	port := owner.serve("")
	for _, use := range uses {
		t.Run(use.name, func(t *testing.T) { use.run(newUser(t, host), port) })
	}
	owner.exportFaulty()
	locateFault(owner.as(host), "--port "+owner.serve("--rtl faulty"))
}

func TestCurrentHostOnReleasedBoard(t *testing.T) {
	drive(t, current, released, append(newBoardUses, releasedBoardUses...))
}

func TestReleasedHostOnCurrentBoard(t *testing.T) {
	drive(t, released, current, releasedBoardUses)
}

func TestReleasedExport(t *testing.T) {
	begin(t)
	tooltest.Need(t, "verilator")
	u := newUser(t, current)
	u.as(released).expect(0, "board export rtl")
	u.expect(0, "cosim gcd --rtl rtl --wave run.vcd --json", `"result":"match"`)
	if wave := u.read("run.vcd"); !strings.Contains(wave, "retire_o") {
		t.Errorf("want retire_o in the wave, got %.400q", wave)
	}
	u.expect(0, smallRegress+" --rtl rtl", `"failed":0`)
	expectTotalOnly(u, "--rtl rtl")

	u.as(released).exportFaulty()
	locateFault(u, "--rtl faulty --wave fault.vcd")
	if wave := u.read("fault.vcd"); !strings.Contains(wave, "\nb11111111111111101 ") {
		t.Errorf("want the wrong value in the wave, got %.400q", wave)
	}
}
