package report

import (
	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/describe"
	"slxs/internal/text"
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
