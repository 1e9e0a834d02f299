package ihex

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/internal/testkit/manual"
	"slxs/internal/testkit/tooltest"
)

func TestEveryKeyOfTheSymbolsIsDocumented(t *testing.T) {
	page, err := manual.Read(os.DirFS(".."), "docs/reference/files.md")
	if err != nil {
		t.Fatal(err)
	}
	if err := page.Check("Symbols", manual.ShapeOf(symbolsFile{}).Keys); err != nil {
		t.Errorf("docs/reference/files.md:\n%v", err)
	}
}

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

func TestStoredMarks(t *testing.T) {
	program := &slxs.Program{Image: slxs.Image{1}}
	line := slxs.Line{File: "tag.slxs", Number: 3, Text: "_DECLASSIFY, t;"}
	program.MarkSites = []slxs.MarkSite{
		{PC: 8, Marks: []slxs.Mark{{Addr: 5, Words: 2, Line: line}}, Jumps: []slxs.MarkJump{{}, {From: 12, Skips: 1}}},
		{PC: 16, Marks: []slxs.Mark{{Addr: 5, Words: 1}}, ComputedSkips: 1},
	}
	read := func(text string) (slxs.Symbols, error) {
		return ReadSymbols(tooltest.Workspace(t, map[string][]byte{SymbolsFile: []byte(text)}), program.Image)
	}
	data, err := EncodeSymbols(program)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := read(string(data)); err != nil || !reflect.DeepEqual(got.MarkSites, program.MarkSites) {
		t.Errorf("got %+v, %v; want %+v", got.MarkSites, err, program.MarkSites)
	}
	for _, damage := range [][2]string{
		{`"pc":16`, `"pc":8`},
		{`"from":12`, `"from":0`},
		{`"skips":1`, `"skips":2`},
		{`"computed_skips":1`, `"computed_skips":-1`},
		{`"words":2`, `"words":65532`},
		{`"words":2`, `"words":-1`},
	} {
		_, err := read(strings.Replace(string(data), damage[0], damage[1], 1))
		if err == nil || !strings.Contains(err.Error(), "is damaged") {
			t.Errorf("%s: got %v, want it to be called damaged", damage[1], err)
		}
	}
}

func TestStoredBuffers(t *testing.T) {
	program := &slxs.Program{Image: slxs.Image{1}}
	program.Names = []slxs.Symbol{
		{Name: "n", Kind: slxs.Variable, Addr: 4},
		{Name: "t", Kind: slxs.List, Addr: 5, Len: 2, LengthAt: 4},
	}
	read := func(text string) (slxs.Symbols, error) {
		return ReadSymbols(tooltest.Workspace(t, map[string][]byte{SymbolsFile: []byte(text)}), program.Image)
	}
	data, err := EncodeSymbols(program)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := read(string(data)); err != nil || !slices.Equal(got.Names, program.Names) {
		t.Errorf("got %+v, %v; want %+v", got.Names, err, program.Names)
	}
	for _, damage := range [][2]string{{`"length_at":4`, `"length_at":6`}, {`"list"`, `"label"`}} {
		_, err := read(strings.Replace(string(data), damage[0], damage[1], 1))
		if err == nil || !strings.Contains(err.Error(), "is damaged") {
			t.Errorf("%s: got %v, want it to be called damaged", damage[1], err)
		}
	}
}
