package report

import (
	"slxs"
	"slxs/board/cosim"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/verdict"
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
	// brokeDown is the program in which the design ended the command, if it did.
	brokeDown *job.Comparison
}

// NewCosim returns the report of a job.
func NewCosim(con *console.Console, j job.Cosim) *Cosim { return &Cosim{con: con, job: j} }

// Add shows one program.
func (r *Cosim) Add(c job.Comparison) {
	if c.Breakdown != nil {
		r.brokeDown = &c
	}
	if !c.Passed() && !c.Mismatched() {
		return // a match stands only if the design's final blocks have no objection
	}
	ended := c.Result.Board
	out := cosimJSON{
		Program:     c.Program.Name,
		Board:       c.Port,
		Result:      match,
		Cycles:      ended.Cycles,
		Clocks:      ended.Clocks,
		Halted:      ended.Halted,
		timingJSON:  timing(r.job.Options.AnyClocks, c.Result.TotalClocksOnly, ended.Clocks, ended.Cycles),
		trafficJSON: traffic(c.Traffic),
	}
	if c.Result.Match {
		r.showMatch(c, out.caveat())
	} else {
		out.Result = mismatch
		out.Divergence = r.divergence(c)
		out.Differences = differences(c.Program, c.Result.Differences)
		explanation := withClocksHint(c.Result.Explain(&c.Program.Program), c.Verdict)
		r.con.Verdictf(false, mismatch, ": %s on %s%s\n%s", c.Program.Name, c.Port, out.caveat(), explanation)
		r.con.Printf("%s", verdict.ToReproduce(c.Program.Name, out.Divergence.Reproduce))
	}
	out.Vars = showVariables(r.con, c.Program, c.Result.Memory, c.Saved)
	r.programs = append(r.programs, out)
}

func (r *Cosim) showMatch(c job.Comparison, caveat string) {
	end := "stopped at the limit"
	if c.Result.Board.Halted {
		end = "halted"
	}
	cycles, clocks := text.Count(c.Result.Board.Cycles, "cycle"), text.Count(c.Result.Board.Clocks, "clock")
	r.con.Verdictf(true, match, ": %s on %s, %s compared (%s), %s%s",
		c.Program.Name, c.Port, cycles, clocks, end, caveat)
	rest := ", the rest checked by hash"
	if c.Result.WordsRead == slxs.MemoryWords {
		rest = ""
	}
	r.con.Printf("  %s read back%s", text.Count(c.Result.WordsRead, "word"), rest)
}

func (r *Cosim) divergence(c job.Comparison) *divergenceJSON {
	return divergence(c.Verdict, &c.Program.Symbols, c.Reproduce(c.Program.Name, r.job.Load))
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
	if c := r.brokeDown; c != nil {
		return endedByFault(r.con, c.Breakdown.Error(), c.Program.Name, r.divergence(*c))
	}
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
