package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// addShape adds an entry such as ".programs[].cycles: float64" for value and for all that it holds.
func addShape(shape map[string]bool, path string, value any) {
	shape[fmt.Sprintf("%s: %T", path, value)] = true
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			addShape(shape, path+"."+key, member)
		}
	case []any:
		for _, element := range value {
			addShape(shape, path+"[]", element)
		}
	}
}

func shapeOf(t *testing.T, text string) map[string]bool {
	t.Helper()
	var value any
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("want JSON, got %v in %q", err, text)
	}
	shape := map[string]bool{}
	addShape(shape, "", value)
	return shape
}

// lostKeys lists the keys of before that after lacks, or has with another type.
func lostKeys(t *testing.T, before, after string) []string {
	t.Helper()
	kept := shapeOf(t, after)
	var lost []string
	for key := range shapeOf(t, before) {
		if !kept[key] {
			lost = append(lost, key)
		}
	}
	slices.Sort(lost)
	return lost
}

func TestLostKeyIsSeen(t *testing.T) {
	begin(t)
	got := lostKeys(t, `{"a": [{"b": 1, "c": 2}], "d": null, "e": 3}`, `{"a": [{"b": "1", "c": 5}], "e": 3, "f": 4}`)
	want := []string{".a[].b: float64", ".d: <nil>"}
	if !slices.Equal(got, want) {
		t.Errorf("want %q lost, got %q", want, got)
	}
}

// Each line is run with --json on both sides. PORT stands for that side's board.
var jsonRuns = []struct {
	exit int
	line string
	env  string
}{
	{line: "asm gcd --set a=5"},
	{line: "asm wide.slxs"},
	{line: "asm typo.slxs", exit: 2},
	{line: "asm absent.slxs", exit: 2},
	{line: "run reverse -p sum,values --profile"},
	{line: "run sieve --max-cycles 9", exit: 4},
	{line: "flash reverse --port PORT"},
	{line: "flash reverse --port PORT --run -p sum,values"},
	{line: "flash sieve --port PORT --run --max-cycles 9", exit: 4},
	{line: "flash gcd --port absent", exit: 3},
	{line: "cosim gcd -p a --port PORT"},
	{line: "cosim gcd reverse --max-cycles 50 --port PORT"},
	{line: "cosim halve.slxs --rtl faulty", exit: 1},
	{line: "cosim gcd", env: "SLXS_PORT=absent", exit: 3},
	{line: "cosim gcd --port PORT", env: "SLXS_BAUD=fast", exit: 2},
	{line: "regress --count 2 --shard 1/12 --port PORT"},
	{line: "regress --count 0 --shard 2/60 --rtl faulty", exit: 1},
	{line: "regress --port absent", exit: 3},
	{line: "leaks aes --secret key"},
	{line: "leaks leaky --secret key,right", exit: 1},
	{line: "guest asm shout.s8asm -o shout.s8"},
	{line: "guest run next.asm --input 41"},
	{line: "guest run next.asm --input 41 --port PORT"},
	{line: "guest run shout.s8 --input 68692a --on refsim", exit: 1},
	{line: "guest run shout.s8 --input 68692a --max-steps 4", exit: 4},
	{line: "examples"},
	{line: "examples gcd"},
	{line: "ports"},
}

func TestJSONAndExitCodes(t *testing.T) {
	begin(t)
	tooltest.Need(t, "verilator")
	printed := map[string][]string{}
	for _, side := range []string{released, current} {
		u := newUser(t, side)
		u.unpack("guest.txtar")
		u.exportFaulty()
		u.write("wide.slxs", "x: 0xfffff\n_main: x, x, x;\n")
		u.write("typo.slxs", "_main: x, x, x;\n")
		port := u.serve("")
		for _, run := range jsonRuns {
			line := strings.ReplaceAll(run.line, "PORT", port) + " --json"
			got := u.with(strings.Fields(run.env)...).expect(run.exit, line)
			printed[side] = append(printed[side], got.stdout)
		}
	}
	for i, run := range jsonRuns {
		if lost := lostKeys(t, printed[released][i], printed[current][i]); lost != nil {
			t.Errorf("slxs %s: want the keys %q, got %s", run.line, lost, printed[current][i])
		}
	}
}

// The FPGA tools are the stand-ins of the released test script. It is not parallel, because a script that is being
// written cannot be run while a process forked elsewhere holds it open.
func TestBitstreamJSON(t *testing.T) {
	if *built == "" {
		t.Skip(`run "make test-compat"`)
	}
	printed := map[string]string{}
	for _, side := range []string{released, current} {
		u := newUser(t, side)
		u.unpack("bitstream.txtar")
		bin := filepath.Join(u.dir, "bin")
		for _, tool := range []string{"yosys", "nextpnr-ice40", "icepack"} {
			must(t, os.Chmod(filepath.Join(bin, tool), 0o755))
		}
		cache := filepath.Join(u.dir, "cache")
		path := bin + string(os.PathListSeparator) + os.Getenv("PATH")
		u = u.with("PATH="+path, "SLXS_CACHE="+cache, "LOG="+os.DevNull)
		u.with("FMAX=20").expect(3, "bitstream --board upduino --json", `"error"`)
		printed[side] = u.with("FMAX=40").expect(0, "bitstream --board upduino --json").stdout
		if _, err := os.Stat(cache); err != nil {
			t.Errorf("want the %s side to use SLXS_CACHE, got %v", side, err)
		}
	}
	if lost := lostKeys(t, printed[released], printed[current]); lost != nil {
		t.Errorf("want the keys %q, got %s", lost, printed[current])
	}
}
