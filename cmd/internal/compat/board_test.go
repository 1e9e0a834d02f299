package compat

import (
	"path/filepath"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// A boardUse is something that a user does with a board that is right.
type boardUse struct {
	since side // the first host that can
	name  string
	run   func(u user, port string)
}

// Add one for each new command or flag that talks to a board, with since: current until it is released.
var boardUses = []boardUse{
	{name: "flash and dump", run: flashAndDump},
	{name: "cosim", run: cosim},
	{name: "debug", run: debug},
	{name: "regress", run: regress},
	{since: secondRelease, name: "test", run: testCases},
	{since: secondRelease, name: "in place", run: workInPlace},
	{since: secondRelease, name: "update", run: update},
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

func regress(u user, port string) {
	u.expect(0, smallRegress+" --port "+port, `"failed":0`)
}

func testCases(u user, port string) {
	u.expect(0, "test aes gcd --json --on "+port, `"passed":2`, `"failed":0`)
	u.expect(0, "test gcd --any-clocks --json --on "+port, `"passed":1`, `"any_clocks":true`)
}

func workInPlace(u user, port string) {
	u = u.with("SLXS_PORT=" + port)
	u.expect(0, "flash gcd")
	u.expect(0, "board status --json", `"cycles":0`, `"clocks_per_cycle":5`)
	u.expect(0, "board write gcd --set a=48 --set b=18 --json", `"words":2`)
	u.expect(0, "board verify gcd --set a=48 --set b=18 --json", `"verified":true`)
	u.expect(1, "board verify gcd --json", `"verified":false`, `"actual":48`)
	u.expect(4, "board run --max-cycles 5 --json", `"cycles":5`)
	u.expect(0, "board stop --json", `"running":false`, `"cycles":5`)
	u.expect(0, "board run --json", `"cycles":17`, `"halted":true`)
	u.expect(0, "board read gcd -p a --json", `"a":6`)
}

func update(u user, port string) {
	u = u.with("SLXS_PORT=" + port)
	u.write("large.slxs", "x: 5\n_main: 1, x, _zero;\n_REPEAT, 2000; _zero, x, _zero; _END;\n")
	u.expect(0, "flash large.slxs --full --json", `"words_written":65536`)
	u.expect(0, "flash large.slxs --set x=9 --run -p x --json", `"words_written":64,`, `"after":8`)
}

// expectClockCheck expects each verdict to say so if the board's monitor cannot check each instruction's clocks.
func expectClockCheck(u user, monitor side, flags string) {
	want := !monitor.has(secondRelease)
	for _, run := range []struct{ line, caveat string }{
		{"cosim gcd", "only the total was checked"},
		{"cosim gcd reverse --json", `"total_clocks_only":true`},
		{"test gcd", "only the total was checked"},
		{smallRegress, `"total_clocks_only":true`},
	} {
		if got := u.expect(0, run.line+" "+flags); strings.Contains(got.stdout, run.caveat) != want {
			u.t.Errorf("with the monitor of %s, want %q: %v, got %v", monitor, run.caveat, want, got)
		}
	}
}

// locateFault expects the fault of exportFaulty on the board that the flags choose.
func locateFault(u user, flags string) {
	u.expect(1, "cosim halve.slxs --json "+flags, `"result":"mismatch"`, `"cycle":3`, `"pc":12`, `"value":131069`)
}

func drive(t *testing.T, host, board side) {
	tooltest.Need(t, "verilator")
	owner := newUser(t, board)
	port := owner.serve("")
	for _, use := range boardUses {
		if host.has(use.since) {
			t.Run(use.name, func(t *testing.T) { use.run(newUser(t, host), port) })
		}
	}
	if host.has(secondRelease) {
		expectClockCheck(owner.as(host), board, "--port "+port)
	}
	owner.exportFaulty()
	locateFault(owner.as(host), "--port "+owner.serve("--rtl faulty"))
}

func TestCurrentHostOnReleasedBoard(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) { drive(t, current, released) })
}

func TestReleasedHostOnCurrentBoard(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) { drive(t, released, current) })
}

func TestReleasedExport(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		tooltest.Need(t, "verilator")
		u := newUser(t, current)
		u.as(released).expect(0, "board export rtl")
		u.expect(0, "cosim gcd --rtl rtl --wave run.vcd --json", `"result":"match"`)
		if wave := u.read("run.vcd"); !strings.Contains(wave, "retire_o") {
			t.Errorf("want retire_o in the wave, got %.400q", wave)
		}
		u.expect(0, smallRegress+" --rtl rtl", `"failed":0`)
		expectClockCheck(u, released, "--rtl rtl")

		u.as(released).exportFaulty()
		locateFault(u, "--rtl faulty --wave fault.vcd")
		if wave := u.read("fault.vcd"); !strings.Contains(wave, "\nb11111111111111101 ") {
			t.Errorf("want the wrong value in the wave, got %.400q", wave)
		}
	})
}

// The check of clocks is all in the monitor, so any other released file may stand beside the built-in ones.
func TestReleasedFilesAmongBuiltInOnes(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		tooltest.Need(t, "verilator")
		u := newUser(t, current)
		u.as(released).expect(0, "board export rtl")
		for _, module := range []string{"monitor", "system", "tracker"} {
			for _, file := range []string{"slxs_core.v", "slxs_" + module + ".v"} {
				u.write(filepath.Join(module, file), u.read(filepath.Join("rtl", file)))
			}
			got := u.run("cosim gcd --json --rtl "+module, "")
			totalOnly := strings.Contains(got.stdout, "total_clocks_only")
			if got.exit != 0 || totalOnly != (module == "monitor" && !released.has(secondRelease)) {
				t.Errorf("with the released %s: got %v", module, got)
			}
		}
	})
}
