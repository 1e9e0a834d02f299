package ihex

import (
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/internal/testkit/tooltest"
)

func TestStoredMacroCalls(t *testing.T) {
	program := &slxs.Program{Image: slxs.Image{1}}
	outer := slxs.Line{File: "f", Number: 7, Text: "_TWICE;"}
	inner := slxs.Line{File: "f", Number: 2, Text: "_XOR, x, y;"}
	program.MacroCalls = []slxs.MacroCall{
		{Name: "_TWICE", Addr: 8, Words: 8, Line: outer, Loops: true},
		{Name: "_XOR", Addr: 8, Words: 4, Line: inner},
		{Name: "_XOR", Addr: 12, Words: 4, Line: inner},
	}
	read := func(text string) (slxs.Symbols, error) {
		return ReadSymbols(tooltest.Workspace(t, map[string][]byte{SymbolsFile: []byte(text)}), program.Image)
	}
	data, err := EncodeSymbols(program)
	const want = `"macros":{"names":["_TWICE","_XOR"],` +
		`"lines":[{"file":"f","line":7,"text":"_TWICE;"},{"file":"f","line":2,"text":"_XOR, x, y;"}],` +
		`"calls":[[0,8,8,1,0],[1,8,4,0,1],[1,12,4,0,1]]}`
	if err != nil || !strings.Contains(string(data), want) {
		t.Fatalf("got %s, %v; want it to hold %s", data, err, want)
	}
	if got, err := read(string(data)); err != nil || !slices.Equal(got.MacroCalls, program.MacroCalls) {
		t.Errorf("got %+v, %v; want %+v", got.MacroCalls, err, program.MacroCalls)
	}
	damaged := []string{
		"[2,12,4,0,1]", "[-1,12,4,0,1]", "[1,4,4,0,1]", "[1,65536,4,0,1]", "[1,12,65525,0,1]", "[1,12]",
		"[1,12,4,0,2]", "[1,12,4,0,-1]",
	}
	for _, bad := range damaged {
		_, err := read(strings.Replace(string(data), "[1,12,4,0,1]", bad, 1))
		if err == nil || !strings.Contains(err.Error(), "is damaged") {
			t.Errorf("%s: got %v, want it to be called damaged", bad, err)
		}
	}
}
