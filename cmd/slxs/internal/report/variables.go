package report

import (
	"fmt"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
	"slxs/internal/value"
)

// A changeJSON is a variable's value, or a list's values, around a run.
type changeJSON struct {
	Before any    `json:"before"`
	After  any    `json:"after"`
	Hex    string `json:"hex,omitempty"`
	File   string `json:"file,omitempty"`
}

// showVariables prints what -p asks for, and returns it for JSON. saved tells whether its files were written.
func showVariables(con *console.Console, p *load.Program, after *slxs.Memory, saved bool) map[string]changeJSON {
	changes := map[string]changeJSON{}
	before := p.Image.Memory()
	for _, view := range p.Views {
		change := changes[view.Name] // one name may be asked for in several forms
		change.Before = valueJSON(view.Symbol, before)
		change.After = valueJSON(view.Symbol, after)
		if view.IsHex() {
			change.Hex, _ = view.Hex(view.In(after)) // left out if a word does not fit
		}
		switch {
		case view.File == "":
			con.Printf("%s\n  before: %s\n  after:  %s", view.Name, view.Text(before, after), view.Text(after, before))
		case saved:
			change.File = view.File
			con.Printf("%s\n  %s", view.Name, savedText(view))
		default:
			con.Printf("%s\n  not written to %s", view.Name, view.File)
		}
		changes[view.Name] = change
	}
	return changes
}

// savedText says that a view's file was written.
func savedText(view value.View) string {
	return fmt.Sprintf("wrote %s to %s", text.Count(view.Bytes(), "byte"), view.File)
}

// valueJSON returns an array for a list, and a number for a variable.
func valueJSON(symbol slxs.Symbol, memory *slxs.Memory) any {
	if symbol.Kind == slxs.List {
		return symbol.In(memory)
	}
	return memory[symbol.Addr]
}
