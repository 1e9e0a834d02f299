package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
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
	return missing(shapeOf(t, before), shapeOf(t, after))
}

// missing lists the entries of before that after lacks.
func missing(before, after map[string]bool) []string {
	var lost []string
	for entry := range before {
		if !after[entry] {
			lost = append(lost, entry)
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

// Each line is run with --json on both sides, in this order. PORT stands for that side's board.
var jsonRuns = []struct {
	since side
	exit  int
	line  string
	env   string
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

	{since: secondRelease, line: "asm gcd --listing"},
	{since: secondRelease, line: "run aes -p block=hex,key=file:key.bin --profile"},
	{since: secondRelease, line: "test gcd aes"},
	{since: secondRelease, line: "test gcd -p a"},
	{since: secondRelease, line: "test gcd --set a=48 --set b=18", exit: 1},
	{since: secondRelease, line: "test gcd --max-cycles 3", exit: 1},
	{since: secondRelease, line: "test gcd --on PORT --any-clocks"},
	{since: secondRelease, line: "test operators --rtl faulty", exit: 1},
	{since: secondRelease, line: "test typo.slxs", exit: 2},
	{since: secondRelease, line: "cosim gcd --any-clocks --port PORT"},
	{since: secondRelease, line: "cosim halve.slxs --rtl faulty --wave fault.vcd", exit: 1},
	{since: secondRelease, line: "leaks aes --secret key --strict --max-cycles 9", exit: 4},
	{since: secondRelease, line: "flash gcd --full --port PORT"},
	{since: secondRelease, line: "board status --port PORT"},
	{since: secondRelease, line: "board status --port absent", exit: 3},
	{since: secondRelease, line: "board verify gcd --port PORT"},
	{since: secondRelease, line: "board write gcd --set a=48 --port PORT"},
	{since: secondRelease, line: "board verify gcd --port PORT", exit: 1},
	{since: secondRelease, line: "board run --max-cycles 5 --port PORT", exit: 4},
	{since: secondRelease, line: "board stop --port PORT"},
	{since: secondRelease, line: "board run gcd -p a --port PORT"},
	{since: secondRelease, line: "board read gcd -p a,b=hex16,a=file16:a.bin --port PORT"},
	{since: secondRelease, line: "board read reverse -p sum --port PORT", exit: 1},
}

// printJSON makes those runs that a release has, on one side. It returns what they print, by index.
func printJSON(u user, released side) map[int]string {
	u.unpack(released, "guest.txtar")
	u.exportFaulty()
	u.write("wide.slxs", "x: 0xfffff\n_main: x, x, x;\n")
	u.write("typo.slxs", "_main: x, x, x;\n")
	port := u.serve("")
	printed := map[int]string{}
	for i, run := range jsonRuns {
		if released.has(run.since) {
			line := strings.ReplaceAll(run.line, "PORT", port) + " --json"
			printed[i] = u.with(strings.Fields(run.env)...).expect(run.exit, line).stdout
		}
	}
	return printed
}

func TestJSONAndExitCodes(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		tooltest.Need(t, "verilator")
		before := printJSON(newUser(t, released), released)
		after := printJSON(newUser(t, current), released)
		for i := range before {
			if lost := lostKeys(t, before[i], after[i]); lost != nil {
				t.Errorf("slxs %s: want the keys %q, got %s", jsonRuns[i].line, lost, after[i])
			}
		}
	})
}

var (
	firstCell = regexp.MustCompile(`(?m)^\|[^|]*`)
	keyName   = regexp.MustCompile("[`.]([a-z][a-z0-9_]*)")
)

// documentedKeys lists the names of the keys in a manual's tables, without the objects that hold them.
func documentedKeys(manual string) []string {
	var names []string
	for _, cell := range firstCell.FindAllString(manual, -1) {
		for _, match := range keyName.FindAllStringSubmatch(cell, -1) {
			names = append(names, match[1])
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Some keys need a rare fault, and so are in no run. Other tests tie the manual to the code.
func TestDocumentedKeysStay(t *testing.T) {
	eachReleaseSince(t, secondRelease, func(t *testing.T, released side) {
		page := released.path("docs/reference/json.md")
		if _, err := os.Stat(page); err != nil {
			page = released.path("docs/json.md") // before the manual had folders
		}
		before := documentedKeys(read(t, page))
		after := documentedKeys(read(t, "../../../docs/reference/json.md"))
		if !slices.Contains(before, "needs_power_up") {
			t.Fatalf("want needs_power_up among the released keys, got %q", before)
		}
		for _, name := range before {
			if !slices.Contains(after, name) {
				t.Errorf("want the key %s in docs/reference/json.md, got no row for it", name)
			}
		}
	})
}
