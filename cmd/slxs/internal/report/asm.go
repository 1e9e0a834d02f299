// Package report shows the results of jobs: as text, as JSON, as JUnit, and as a command that reproduces a failure.
// The structs with JSON tags are the keys that scripts rely on.
package report

import (
	"slxs"
	"slxs/assembler"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
	"slxs/fixtures"
	"slxs/internal/text"
)

type asmJSON struct {
	Words   int                  `json:"words"`
	Symbols map[string]slxs.Addr `json:"symbols"`
	Listing string               `json:"listing,omitempty"`
}

// Asm shows a program that was assembled into dir.
func Asm(con *console.Console, p *load.Program, dir string, withListing bool) {
	out := asmJSON{Words: len(p.Image), Symbols: map[string]slxs.Addr{}}
	for _, symbol := range p.Names {
		out.Symbols[symbol.Name] = symbol.Addr
	}
	if withListing {
		out.Listing = p.Assembly.Listing()
		con.Printf("%s", out.Listing)
	}
	Sizes(con, p.Assembly)
	used := percent(uint64(out.Words), slxs.MemoryWords)
	con.Printf("Memory used: %s of 65,536 (%.1f%%)", text.Count(out.Words, "word"), used)
	con.Printf("Wrote %s and the four banks to %s", load.DumpFile, dir)
	con.PrintJSON(out)
}

// Sizes prints the three lines of the 2016 tool.
func Sizes(con *console.Console, result *assembler.Result) {
	variables := result.VariableWords * slxs.WordBits
	total := len(result.Image) * slxs.WordBits
	con.Printf("Size of variables: %d bits", variables)
	con.Printf("Size of code: %d bits", total-variables)
	con.Printf("Size of program: %d bits", total)
}

type exampleJSON struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Text    string `json:"text,omitempty"`
}

type examplesJSON struct {
	Examples []exampleJSON `json:"examples"`
}

// Example prints the source of an example.
func Example(con *console.Console, example fixtures.Fixture) {
	if con.JSON {
		con.PrintJSON(exampleJSON{Name: example.Name, Summary: example.Summary, Text: string(example.Source)})
	} else {
		con.Write(example.Source)
	}
}

// Examples lists examples.
func Examples(con *console.Console, examples []fixtures.Fixture) {
	var out examplesJSON
	width := 10
	for _, example := range examples {
		width = max(width, len(example.Name))
	}
	for _, example := range examples {
		con.Printf("%-*s %s", width, example.Name, example.Summary)
		out.Examples = append(out.Examples, exampleJSON{Name: example.Name, Summary: example.Summary})
	}
	con.PrintJSON(out)
}
