package report

import (
	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/describe"
	"slxs/internal/text"
)

type standingJSON struct {
	Port    string    `json:"port"`
	Running bool      `json:"running"`
	Halted  bool      `json:"halted"`
	PC      slxs.Addr `json:"pc"`
	Cycles  uint64    `json:"cycles"`
	Clocks  uint64    `json:"clocks"`
}

func standing(s job.Standing) standingJSON {
	return standingJSON{
		Port:    s.Port,
		Running: s.Running,
		Halted:  s.Halted,
		PC:      s.PC,
		Cycles:  s.Cycles,
		Clocks:  s.Clocks,
	}
}

type statusJSON struct {
	standingJSON
	Protocol       int `json:"protocol"`
	ClockHz        int `json:"clock_hz"`
	ClocksPerCycle int `json:"clocks_per_cycle"`
}

// Status shows where a board stands, and what it is.
func Status(con *console.Console, s job.BoardStatus) {
	state := describe.Stop(s.Halted, s.Cycles)
	if s.Running {
		state = "running, after " + text.Count(s.Cycles, "cycle")
	}
	con.Printf("%s (%s) at PC 0x%04x", state, text.Count(s.Clocks, "clock"), s.PC)
	con.Printf("%s: protocol %d, %g MHz, %s a cycle",
		s.Port, s.Info.Version, float64(s.Info.ClockHz)/hzPerMHz, text.Count(s.Info.ClocksPerCycle, "clock"))
	con.PrintJSON(statusJSON{standing(s.Standing), s.Info.Version, s.Info.ClockHz, s.Info.ClocksPerCycle})
}

type verificationJSON struct {
	standingJSON
	Verified    bool       `json:"verified"`
	Differences []wordJSON `json:"differences"`
	trafficJSON
}

// Verification shows the words in which a board differs from a program. It returns an error if there are any.
func Verification(con *console.Console, v *job.Verification) error {
	words := append([]wordJSON{}, differences(v.Program, v.Differences)...) // [] in JSON, not null
	con.PrintJSON(verificationJSON{standing(v.Standing), len(words) == 0, words, traffic(v.Traffic)})

	name := v.Program.Name
	if len(words) == 0 {
		all := text.Count(slxs.MemoryWords, "word")
		con.Verdictf(true, "verified", ": %s holds %s; all %s were read", v.Port, name, all)
		return nil
	}
	con.Verdictf(false, mismatch, ": %s differs from %s in %s", v.Port, name, text.Count(len(words), "word"))
	const mostShown = 32
	for _, word := range words[:min(len(words), mostShown)] {
		con.Printf("  %04x  %-16s program 0x%05x, board 0x%05x", word.Addr, word.Name, word.Expected, word.Actual)
	}
	if len(words) > mostShown {
		con.Printf("  and %s; --json lists them all", text.Count(len(words)-mostShown, "other word"))
	}
	if v.Cycles > 0 {
		con.Printf("the core has run %s, which may have changed them", text.Count(v.Cycles, "cycle"))
	}
	return console.ErrFailed
}

type accessJSON struct {
	standingJSON
	ChangedCode int `json:"changed_code"`
	trafficJSON
}

func access(a *job.Accessed) accessJSON {
	return accessJSON{standing(a.Standing), a.ChangedCode, traffic(a.Traffic)}
}

type valuesJSON struct {
	accessJSON
	Values map[string]any    `json:"values"`
	Hex    map[string]string `json:"hex,omitempty"`
	Files  map[string]string `json:"files,omitempty"`
}

// Values shows the variables that were read from a board.
func Values(con *console.Console, a *job.Accessed) {
	values := map[string]any{}
	digits := map[string]string{}
	files := map[string]string{}
	for _, view := range a.Program.Views {
		values[view.Name] = valueJSON(view.Symbol, a.Memory)
		if view.IsHex() {
			digits[view.Name] = view.Text(a.Memory)
		}
		if view.File == "" {
			con.Printf("%s = %s", view.Name, view.Text(a.Memory))
		} else {
			files[view.Name] = view.File
			con.Printf("%s: %s", view.Name, savedText(view, a.Memory))
		}
	}
	con.PrintJSON(valuesJSON{access(a), values, digits, files})
}

type writtenJSON struct {
	accessJSON
	Words int `json:"words"`
}

// Written says how many words were written to a board.
func Written(con *console.Console, a *job.Accessed) {
	words := 0
	for _, symbol := range a.Program.Assigned {
		_, count := symbol.Words()
		words += count
		if symbol.LengthAt != 0 {
			words++
		}
	}
	con.Printf("wrote and read back %s on %s", text.Count(words, "word"), a.Port)
	con.PrintJSON(writtenJSON{access(a), words})
}

type resumedJSON struct {
	Port string `json:"port"`
	*runJSON
	Ran uint64 `json:"cycles_run"`
	trafficJSON
}

// Resumed shows the end of a run in place. It returns an error if the program did not halt.
func Resumed(con *console.Console, r job.Resumed) error {
	con.PrintJSON(resumedJSON{r.Port, showEnding(con, r.Ending), r.Cycles - r.Earlier, traffic(r.Traffic)})
	return r.Err()
}
