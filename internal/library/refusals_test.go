package library_test

import (
	"strings"
	"testing"

	"slxs/assembler"
	"slxs/internal/library"
)

// checkRefused wants the reason to come first, at the user's own line.
func checkRefused(t *testing.T, code, reason string) {
	t.Helper()
	_, err := assemble(code)
	if err == nil {
		t.Errorf("%s assembles", code)
		return
	}
	first, _, _ := strings.Cut(err.Error(), "\n")
	if !strings.HasPrefix(first, "rig.slxs:4:") || !strings.Contains(first, reason) {
		t.Errorf("%s should be refused with %q, and gives:\n%v", code, reason, err)
	}
}

func TestCountsOutOfRangeAreRefused(t *testing.T) {
	for name, m := range macros {
		if m.shifts == nil {
			continue
		}
		for _, count := range []int{-1, m.maxCount + 1, 1 << 17} {
			checkRefused(t, m.call(name, m.apart(), count), "the count must be from 0 to")
		}
	}
}

func TestLiteralsAreRefusedWhereAWordIsNeeded(t *testing.T) {
	for name, m := range macros {
		for i, o := range m.operands {
			if o.written || o.stored {
				places := m.apart()
				places[i].literal = true
				checkRefused(t, m.call(name, places, 1), "literal")
			}
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for code, reason := range map[string]string{
		"_FOR, w(0), 0":                   "from 1 to 65536 rounds",
		"_FOR, w(0), 65537":               "from 1 to 65536 rounds",
		"_FOR, 3, w(0)":                   "literal",
		"_NEXT, 3, there":                 "literal",
		"_LOAD, 3, w(0)":                  "literal",
		"_LOOKUP, 3, w, w(0)":             "literal",
		"_SELECT, w(0), 2, w(1), w(2)":    "must be 0 or 1",
		"_ADD32, w, 0x100000000":          "from 0 to 0xffffffff",
		"_XOR32, w, -1":                   "from 0 to 0xffffffff",
		"_ADD64, w, 1 << 64":              "from 0 to 0xffffffffffffffff",
		"T = [0, 0, 0, -1]; _MOV64, w, T": "from 0 to 0xffff",
		"_COPY_LIST, w, w(3), 4":          "overlap",
		"_XOR_LIST, w(3), w, 4":           "overlap",
		"_CLEAR_LIST, w, -1":              "cannot be negative",
		"_CLEAR_LIST, w, 34":              "is outside w",
		"_CLEAR_LIST, 3, 2":               "literal",
		"_EQUAL_LISTS, 1, w, w(2), 2":     "literal",
		"_EQUAL_LISTS, w(0), w, w, -1":    "cannot be negative",
		"_AND16, w(0), 0x10000":           "from 0 to 0xffff",
		"_PACK16, w(0), 256, w(1)":        "from 0 to 255",
		"_ROL32, w, w(2)":                 "known when assembling",
		"_ADD32, w(32), w(0)":             "is outside w",
		"_UNPACK32LE, w(30), w(0)":        "is outside w",
		"x: 0; _MOV32, x, w":              "x is one word",
		"_LOOKUP, w(0), _one, w(1)":       "_one is one word",
		"_SELECT16, w(0), w(1), -1, 0":    "from 0 to 0xffff",
		"_UNPACK16, w(0), w(1), 0x10000":  "from 0 to 0xffff",
	} {
		checkRefused(t, code, reason)
	}
}

func TestOneFaultGivesOneError(t *testing.T) {
	for name, m := range macros {
		for i, o := range m.operands {
			if o.written {
				places := m.apart()
				places[i].literal = true
				checkErrorCount(t, m.call(name, places, 1), 1)
			}
		}
	}
	for code, want := range map[string]int{
		"_FOR, 3, 1":                  1,
		"_FOR, 3, 0":                  2, // the counter, and the rounds
		"_FOR, 3, 1; _MOV, 3, 1":      2,
		"_NEXT, 3, there":             1,
		"_JUMP_IF_ZERO, 3, there":     1,
		"_LOOKUP, w(0), \"ab\", w(1)": 1,
	} {
		checkErrorCount(t, code, want)
	}
}

func checkErrorCount(t *testing.T, code string, want int) {
	t.Helper()
	_, err := assemble(code)
	if err == nil || strings.Count(err.Error(), "rig.slxs:") != want {
		t.Errorf("%s should give %d errors, and gives:\n%v", code, want, err)
	}
}

func TestConstantTablesAreNotInMemory(t *testing.T) {
	for _, call := range []string{"_LOOKUP, w(0), T, w(1)", "_STORE_AT, T, w(0), w(1)", "_SWITCH, T, w(0)"} {
		checkRefused(t, "T = [1, 2]; "+call, "needs a list in memory, and this is a constant table")
	}
	checkRefused(t, "T = [1, 2]; _LOOKUP, w(0), T(1), w(1)", "_LOOKUP needs a list in memory, and this is a literal")
}

func TestHalvesInConstantTablesAreChecked(t *testing.T) {
	for _, name := range []string{"_MOV32", "_XOR32", "_AND32", "_OR32", "_ADD32", "_SUB32"} {
		for _, table := range []string{"[0x10000, 0]", "[0, 0x10000]", "[-1, 0]"} {
			checkRefused(t, "T = "+table+"; "+name+", w, T", "from 0 to 0xffff")
		}
		if _, err := assemble("T = [0xffff, 0]; " + name + ", w, T"); err != nil {
			t.Error(err)
		}
	}
}

func TestAnIncludeAloneTakesNoMemory(t *testing.T) {
	const program = "x: 1\n_main: _ADD, x, x;"
	bare, err := assembler.Assemble("p.slxs", []byte(program), assembler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range library.All() {
		source := `_INCLUDE, "` + file.Name + `";` + program
		result, err := assembler.Assemble("p.slxs", []byte(source), assembler.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(result.Image) != len(bare.Image) {
			t.Errorf("%s takes %d words", file.Name, len(result.Image)-len(bare.Image))
		}
	}
}
