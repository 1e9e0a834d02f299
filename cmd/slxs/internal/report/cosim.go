package report

import (
	"slxs"
	"slxs/board/cosim"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
)

const (
	match    = "match"
	mismatch = "mismatch"
)

type cosimJSON struct {
	Program     string                `json:"program,omitempty"`
	Board       string                `json:"board"`
	Result      string                `json:"result"`
	Cycles      uint64                `json:"cycles"`
	Clocks      uint64                `json:"clocks"`
	Halted      bool                  `json:"halted"`
	Vars        map[string]changeJSON `json:"vars,omitempty"`
	Divergence  *divergenceJSON       `json:"divergence"`
	Differences []wordJSON            `json:"differences,omitempty"`
	Programs    []cosimJSON           `json:"programs,omitempty"`
	Examples    bool                  `json:"built_in_examples,omitempty"`
	Wave        *waveJSON             `json:"wave,omitempty"`
	timingJSON
	trafficJSON
}

type divergenceJSON struct {
	Kind      cosim.Kind     `json:"kind"`
	Cycle     uint64         `json:"cycle"`
	PC        slxs.Addr      `json:"pc"`
	Source    string         `json:"source"`
	Expected  *cosim.Outcome `json:"expected"`
	Actual    *cosim.Outcome `json:"actual"`
	Window    cosim.Window   `json:"window"`
	Reproduce string         `json:"reproduce"`
	causeJSON
}

// causeJSON holds what is known of a fault besides its cycle.
type causeJSON struct {
	Monitor      *cosim.MonitorFault `json:"monitor,omitempty"`
	Misreport    *cosim.Misreport    `json:"misreport,omitempty"`
	Resumed      bool                `json:"resumed,omitempty"`
	NeedsPowerUp bool                `json:"needs_power_up,omitempty"`
}

func causeOf(result *cosim.Result) causeJSON {
	if result == nil || result.Divergence == nil {
		return causeJSON{}
	}
	d := result.Divergence
	return causeJSON{Monitor: d.Monitor, Misreport: d.Misreport, Resumed: d.Resumed, NeedsPowerUp: d.NeedsPowerUp}
}

type wordJSON struct {
	Addr     slxs.Addr `json:"addr"`
	Name     string    `json:"name"`
	Expected slxs.Word `json:"expected"`
	Actual   slxs.Word `json:"actual"`
}

// A Cosim shows comparisons as they come.
type Cosim struct {
	con      *console.Console
	job      job.Cosim
	programs []cosimJSON
	wave     *waveJSON
}

// NewCosim returns the report of a job.
func NewCosim(con *console.Console, j job.Cosim) *Cosim { return &Cosim{con: con, job: j} }

// Add shows one program.
func (r *Cosim) Add(c job.Comparison) {
	out := cosimJSON{
		Program:     c.Program.Name,
		Board:       c.Port,
		Result:      match,
		Cycles:      c.Board.Cycles,
		Clocks:      c.Board.Clocks,
		Halted:      c.Board.Halted,
		timingJSON:  timing(r.job.Options.AnyClocks, c.TotalClocksOnly, c.Board.Clocks, c.Board.Cycles),
		trafficJSON: traffic(c.Traffic),
	}
	if c.Match {
		r.showMatch(c, out.caveat())
	} else {
		out.Result = mismatch
		out.Divergence = r.divergence(c)
		out.Differences = differences(c.Program, c.Differences)
		explanation := withClocksHint(c.Explain(&c.Program.Program), c.Result)
		r.con.Verdictf(false, mismatch, ": %s on %s%s\n%s", c.Program.Name, c.Port, out.caveat(), explanation)
		r.con.Printf("%s", toReproduce(c.Program.Name, out.Divergence.Reproduce))
	}
	out.Vars = showVariables(r.con, c.Program, c.Memory, c.Saved)
	r.programs = append(r.programs, out)
}

func (r *Cosim) showMatch(c job.Comparison, caveat string) {
	end := "stopped at the limit"
	if c.Board.Halted {
		end = "halted"
	}
	r.con.Verdictf(true, match, ": %s on %s, %s compared (%s), %s%s",
		c.Program.Name, c.Port, text.Count(c.Board.Cycles, "cycle"), text.Count(c.Board.Clocks, "clock"), end, caveat)
	rest := ", the rest checked by hash"
	if c.WordsRead == slxs.MemoryWords {
		rest = ""
	}
	r.con.Printf("  %s read back%s", text.Count(c.WordsRead, "word"), rest)
}

func (r *Cosim) divergence(c job.Comparison) *divergenceJSON {
	d := c.Divergence
	replay := Replay{Program: c.Program.Name, Load: r.job.Load, Board: r.job.Board, Options: r.job.Options}
	if d.Kind != cosim.Monitor { // which may show only in the words that the whole run touches
		replay.Options.MaxCycles = d.Window.Last
	}
	out := &divergenceJSON{
		Kind:      d.Kind,
		Cycle:     d.Cycle,
		PC:        d.Instruction.PC,
		Source:    c.Program.SpanAt(d.Instruction.PC).Line.String(),
		Window:    d.Window,
		Reproduce: replay.Command(),
		causeJSON: causeOf(c.Result),
	}
	if d.Kind == cosim.Monitor {
		out.Source = ""
	}
	if d.Located() {
		out.Expected = &d.Expected
		out.Actual = &d.Actual
	}
	return out
}

func differences(p *load.Program, words []cosim.Difference) []wordJSON {
	var out []wordJSON
	for _, w := range words {
		out = append(out, wordJSON{Addr: w.Addr, Name: p.WordName(w.Addr), Expected: w.Expected, Actual: w.Actual})
	}
	return out
}

// Finish sums up, and returns an error if any program did not match.
func (r *Cosim) Finish() error {
	out := r.programs[0]
	if len(r.programs) > 1 {
		out = r.showTotal()
	}
	out.Wave = r.wave
	r.con.PrintJSON(out)
	if out.Result == mismatch {
		return console.ErrFailed
	}
	return nil
}

func (r *Cosim) showTotal() cosimJSON {
	total := cosimJSON{Result: match, Halted: true, Board: r.programs[0].Board, Programs: r.programs}
	total.Examples = len(r.job.Programs) == 0
	matched := 0
	for _, p := range r.programs {
		total.Cycles += p.Cycles
		total.Clocks += p.Clocks
		total.TotalOnly = total.TotalOnly || p.TotalOnly
		total.Halted = total.Halted && p.Halted
		total.trafficJSON = p.trafficJSON
		if p.Result == match {
			matched++
		} else if total.Result == match {
			total.Result = mismatch
			total.Divergence = p.Divergence
		}
	}
	total.timingJSON = timing(r.job.Options.AnyClocks, total.TotalOnly, total.Clocks, total.Cycles)
	what := "programs"
	if total.Examples {
		what = "built-in examples (no program was given, and there is no " + load.DefaultDir + ")"
	}
	r.con.Verdictf(total.Result == match, total.Result, ": %d of %d %s agree over %s%s",
		matched, len(r.programs), what, text.Count(total.Cycles, "cycle"), total.caveat())
	return total
}
