package ihex

import (
	"reflect"
	"strings"
	"testing"

	"slxs"
	"slxs/internal/testkit/tooltest"
)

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
