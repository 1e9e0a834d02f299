package report

import (
	"fmt"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/describe"
	"slxs/internal/text"
	"slxs/internal/value"
)

type runJSON struct {
	Cycles  uint64                `json:"cycles"`
	Clocks  *uint64               `json:"clocks,omitempty"`
	Halted  bool                  `json:"halted"`
	PC      slxs.Addr             `json:"pc"`
	Vars    map[string]changeJSON `json:"vars"`
	Profile *profileJSON          `json:"profile,omitempty"`
	Error   string                `json:"error,omitempty"`
}

// Run shows the end of a run. It returns an error if the program did not halt.
func Run(con *console.Console, ending *job.Ending) error {
	con.PrintJSON(showEnding(con, ending))
	return ending.Err()
}

func showEnding(con *console.Console, e *job.Ending) *runJSON {
	stop := describe.Stop(e.Halted, e.Cycles)
	if e.Clocks != nil {
		stop += " (" + text.Count(*e.Clocks, "clock") + ")"
	}
	con.Printf("%s at %s", stop, e.Program.Place(e.PC))

	out := &runJSON{Cycles: e.Cycles, Clocks: e.Clocks, Halted: e.Halted, PC: e.PC}
	out.Vars = showVariables(con, e.Program, e.Memory, e.Halted)
	if e.Profile != nil {
		out.Profile = showProfile(con, e)
	}
	if err := e.Err(); err != nil {
		out.Error = hint.Message(err)
	}
	return out
}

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
		if held := value.HeldIn(after, view.Symbol); view.IsHex() && held.Overrun == 0 {
			change.Hex, _ = view.Hex(held.Words) // left out if a word does not fit
		}
		switch {
		case view.File == "":
			con.Printf("%s\n  before: %s\n  after:  %s", view.Name, view.Text(before, after), view.Text(after, before))
		case saved:
			change.File = view.File
			con.Printf("%s\n  %s", view.Name, savedText(view, after))
		default:
			con.Printf("%s\n  not written to %s", view.Name, view.File)
		}
		changes[view.Name] = change
	}
	return changes
}

// savedText says that a view's file was written.
func savedText(view value.View, memory *slxs.Memory) string {
	return fmt.Sprintf("wrote %s to %s", text.Count(view.Bytes(memory), "byte"), view.File)
}

func valueJSON(symbol slxs.Symbol, memory *slxs.Memory) any {
	return heldJSON(symbol, value.HeldIn(memory, symbol))
}
