package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// addValues adds an entry such as ".programs[0].cycles = 59" for each number, text and truth value in value.
func addValues(values map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			addValues(values, path+"."+key, member)
		}
	case []any:
		for i, element := range value {
			addValues(values, fmt.Sprintf("%s[%d]", path, i), element)
		}
	default:
		values[fmt.Sprintf("%s = %v", path, value)] = true
	}
}

func valuesOf(t *testing.T, text string) map[string]bool {
	t.Helper()
	var value any
	must(t, json.Unmarshal([]byte(text), &value))
	values := map[string]bool{}
	addValues(values, "", value)
	return values
}

// expectSameResult runs a line with a release and with today's binary, on the same files. The release must print
// the sample, which shows that it used them, and today's binary every value that the release does.
func expectSameResult(old user, exit int, line, sample string) {
	t := old.t
	t.Helper()
	before := old.expect(exit, line+" --json", sample)
	after := old.as(current).expect(exit, line+" --json")
	if lost := missing(valuesOf(t, before.stdout), valuesOf(t, after.stdout)); lost != nil {
		t.Errorf("want %q, got %v", lost, after)
	}
}

func TestStoredBanksAndDumps(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		u := newUser(t, current)
		old := u.as(released)
		for _, format := range []string{"word", "byte", "memh"} {
			old.expect(0, "asm reverse --format "+format+" -o "+format)
			for _, program := range []string{format, format + "/mem2.hex", format + "/output.txt"} {
				u.expect(0, "run -p sum,values --profile --json "+program, `"cycles":59`, `"after":418`, `"pair"`)
			}
		}
		old.expect(4, "run reverse --max-cycles 16 --dump stopped.txt")
		old.run("run stopped.txt --max-cycles 1000 --dump want.txt", "")
		u.run("run stopped.txt --max-cycles 1000 --dump got.txt", "")
		if got, want := u.read("got.txt"), u.read("want.txt"); got != want {
			t.Errorf("want the dump\n%s\ngot\n%s", want, got)
		}

		// The names above did come from symbols.json.
		must(t, os.Remove(filepath.Join(u.dir, "word", "symbols.json")))
		u.expect(2, "run word -p sum")
	})
}

// symbolsSource has a copy, a subroutine, macro calls and a mark, each of which has its key in symbols.json.
const symbolsSource = `key: 5
twin: key
_SUBROUTINE, double;
x: 5
negated: 0
	_CLR, negated;
	_SUB, negated, x;
	_SUB, x, negated;
_END;
_main: _CALL, double;
	_CALL, double;
	_DECLASSIFY, key;
	_zero, key, _zero, done;
	_ADD, twin, key;
done: _zero, _zero, _zero, done;
`

func TestStoredSymbols(t *testing.T) {
	eachReleaseSince(t, secondRelease, func(t *testing.T, released side) {
		old := newUser(t, released)
		old.write("p.slxs", symbolsSource)
		old.expect(0, "asm p.slxs -o out")
		must(t, os.Remove(filepath.Join(old.dir, "p.slxs")))
		expectSameResult(old, 0, "run out --set double.x=3 -p double.x --profile", `"subroutines":[{"name":"double"`)
		expectSameResult(old, 0, "run out --profile", `"name":"_SUB"`)
		expectSameResult(old, 0, "leaks out --secret key", `"copies":[{"word":"twin"`)
		expectSameResult(old, 0, "leaks out --secret key --strict", `"passed":true`)
	})
}

func TestStoredVectors(t *testing.T) {
	eachReleaseSince(t, secondRelease, func(t *testing.T, released side) {
		old := newUser(t, released)
		old.unpack(released, "test.txtar")
		old.write("sum.slxs", old.read("my sum.slxs"))
		const aes = "test aes --vectors aes.rsp --in block=PLAINTEXT --out block=CIPHERTEXT"
		expectSameResult(old, 0, aes+" --section ENCRYPT -p block", `"passed":2`)
		expectSameResult(old, 0, "test gcd --vectors gcd.csv", `"passed":2`)
		expectSameResult(old, 0, "test sum.slxs --vectors sum.csv --in x=X --in y=Y -p sum", `"line":5`)
		u := old.as(current)
		u.expect(1, aes+" --json", `"passed":2`, `"failed":1`, `"section":"DECRYPT"`)
		u.expect(1, "test sum.slxs --vectors sum.csv --json", `"passed":1`, `"source":"sum.csv:5"`)
	})
}

func TestStoredFileLists(t *testing.T) {
	eachReleaseSince(t, secondRelease, func(t *testing.T, released side) {
		tooltest.Need(t, "verilator")
		u := newUser(t, current)
		u.as(released).expect(0, "board export example --example")
		u.expect(0, "cosim aes --rtl example/eager.f --any-clocks --json", `"result":"match"`)

		// This list has a list inside it, a folder of headers, and a library that the core is made to need.
		u.unpack(released, "project_build.txtar")
		u.as(released).expect(0, "board export rtl")
		project := u.in("my project")
		project.write("my core.sv", u.read("rtl/slxs_core.v"))
		project.edit("my core.sv", "wire [16:0] mixed = diff_q ^ word0_i;",
			"a_pkg::data_t mixed; mixer m(diff_q, word0_i, mixed);")
		project.expect(0, "cosim aes --rtl files.f --json", `"result":"match"`)
	})
}

// withFPGATools puts the stand-ins of an unpacked test script on the path. A test that calls it is not parallel,
// because a script that is being written cannot be run while a process forked elsewhere holds it open.
func (u user) withFPGATools() user {
	bin := filepath.Join(u.dir, "bin")
	for _, tool := range []string{"yosys", "nextpnr-ice40", "icepack"} {
		must(u.t, os.Chmod(filepath.Join(bin, tool), 0o755))
	}
	path := bin + string(os.PathListSeparator) + os.Getenv("PATH")
	return u.with("PATH="+path, "SLXS_CACHE="+filepath.Join(u.dir, "cache"), "LOG="+filepath.Join(u.dir, "log"))
}

func TestBitstreamJSON(t *testing.T) {
	needBuilt(t)
	for _, released := range releasesSince(t, "") {
		printed := map[side]string{}
		for _, s := range []side{released, current} {
			u := newUser(t, s)
			u.unpack(released, "bitstream.txtar")
			u = u.withFPGATools()
			u.with("FMAX=20").expect(3, "bitstream --board upduino --clock 30 --json", `"error"`)
			printed[s] = u.with("FMAX=40").expect(0, "bitstream --board upduino --json").stdout
			if _, err := os.Stat(filepath.Join(u.dir, "cache")); err != nil {
				t.Errorf("want %s to use SLXS_CACHE, got %v", s, err)
			}
		}
		if lost := lostKeys(t, printed[released], printed[current]); lost != nil {
			t.Errorf("want the keys %q of %s, got %s", lost, released, printed[current])
		}
	}
}

func TestExportedBoardDescriptions(t *testing.T) {
	needBuilt(t)
	for _, released := range releasesSince(t, secondRelease) {
		old := newUser(t, released)
		old.unpack(released, "bitstream.txtar")
		old = old.withFPGATools().with("FMAX=40")
		old.expect(0, "board export rtl")
		descriptions, _ := filepath.Glob(filepath.Join(old.dir, "rtl/boards/*.json"))
		if len(descriptions) == 0 {
			t.Fatalf("want the descriptions that %s exports, got none", released)
		}
		for _, path := range descriptions {
			name := strings.TrimSuffix(filepath.Base(path), ".json")
			expectSameResult(old, 0, "bitstream --rtl rtl --board "+name, name+".bin")
		}
	}
}

func TestOwnBoardDescription(t *testing.T) {
	needBuilt(t)
	for _, released := range releasesSince(t, secondRelease) {
		old := newUser(t, released)
		old.unpack(released, "own_board.txtar")
		old = old.withFPGATools().with("FMAX=40")
		old.expect(0, "board export rtl")
		for _, name := range []string{"my-board.v", "my-board.pcf", "my-board.json"} {
			old.write("rtl/boards/"+name, old.read(name))
		}
		old.as(current).expect(0, "bitstream --rtl rtl --board my-board")
		if told := old.read("log"); !strings.Contains(told, "--up5k --package uwg30") {
			t.Errorf("want the described part given to the tools, got %q", told)
		}
		expectSameResult(old, 0, "bitstream --rtl rtl --board my-board", `"baud":115200`)
	}
}
