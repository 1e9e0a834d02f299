package report

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/tvla"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
	"slxs/internal/value"
)

const (
	powerLeak, noneFound = "leak", "none-found"

	outsidePowerModel = "glitches, the silicon, higher orders, and the monitor, " +
		"whose signature also moves with the data"

	linesShown, signalsShown = 10, 3
)

type tvlaJSON struct {
	Verdict   string             `json:"verdict"`
	Traces    int                `json:"traces"`
	Seed      uint64             `json:"seed"`
	Cycles    int                `json:"cycles"`
	Clocks    int                `json:"clocks"`
	Signals   int                `json:"signals"`
	Threshold float64            `json:"threshold"`
	GreatestT float64            `json:"greatest_t"`
	Findings  []powerFindingJSON `json:"findings"`
	Zeroed    bool               `json:"zeroed"`
	Outside   string             `json:"outside"`
	Saved     string             `json:"saved,omitempty"`
}

type powerFindingJSON struct {
	Kind   tvla.Kind `json:"kind"`
	Signal string    `json:"signal"`
	Source string    `json:"source"`
	Call   string    `json:"call,omitempty"`
	PC     slxs.Addr `json:"pc"`
	Cycle  uint64    `json:"cycle"`
	Clock  int       `json:"clock"`
	T      float64   `json:"t"`
	Before string    `json:"before"`
	After  string    `json:"after"`
}

// Power shows the result of a test, and returns an error if it found a leak.
func Power(con *console.Console, j job.TVLA, check job.PowerCheck) error {
	out := tvlaJSON{Verdict: noneFound, Traces: check.Traces, Seed: j.Seed, Outside: outsidePowerModel}
	out.Cycles, out.Clocks, out.Signals = check.Cycles, check.Clocks, check.Signals
	out.Threshold, out.Zeroed, out.Findings = check.Threshold, check.Zeroed, []powerFindingJSON{}
	for _, t := range check.Peaks {
		out.GreatestT = max(out.GreatestT, math.Abs(t))
	}
	for _, f := range check.Findings {
		span := check.Program.SpanAt(f.PC)
		out.Findings = append(out.Findings, powerFindingJSON{
			Kind: f.Kind, Signal: f.Signal, Source: span.Line.String(), Call: span.Call.String(), PC: f.PC,
			Cycle: f.Cycle, Clock: f.Clock, T: f.T, Before: f.Before, After: f.After,
		})
	}

	showExperiment(con, check)
	lines := showPowerFindings(con, check)
	switch {
	case check.Saved:
		out.Saved = j.SaveDir
		con.Printf("saved the traces, and the picture %s", filepath.Join(j.SaveDir, tvla.PictureFile))
	case j.SaveDir != "":
		con.Printf("no traces are saved, since they do not line up")
	}
	con.Printf("the model counts the bits that change, and leaves out %s", outsidePowerModel)
	traces := text.Count(check.Traces, "trace")
	switch {
	case len(check.Findings) == 0:
		con.Printf("one fixed input was tried, and another may show a leak that it hides; --set gives one")
		con.Verdictf(true, noneFound,
			": no first-order leak shows in %s; the greatest t is %.1f, and the threshold %.1f",
			traces, out.GreatestT, out.Threshold)
		con.PrintJSON(out)
		return nil
	case check.Findings[0].Kind == tvla.Time:
		con.Verdictf(false, powerLeak, ": the time depends on the input, as %s showed", traces)
	default:
		if len(check.Findings) == tvla.MostFindings {
			lines = "at least " + lines
		}
		con.Verdictf(false, powerLeak, ": %s, in %s; the greatest t is %s, and the threshold %.1f",
			lines, traces, spellT(out.GreatestT), out.Threshold)
	}
	out.Verdict = powerLeak
	con.PrintJSON(out)
	return console.ErrFailed
}

func spellT(t float64) string {
	if t >= tvla.EndlessT {
		return "infinite"
	}
	return fmt.Sprintf("%.1f", t)
}

func showExperiment(con *console.Console, check job.PowerCheck) {
	size := func(input tvla.Input) string {
		_, words := input.Words()
		return fmt.Sprintf("%s of %s", text.Count(words, "word"), text.Count(input.Bits, "bit"))
	}
	for _, input := range check.Experiment.Vary {
		con.Printf("varied %s: %s", input.Name, size(input))
	}
	for _, share := range check.Experiment.Shares {
		con.Printf("shared %s with %s: %s", share.Name, share.Mask.Name, size(share.Input))
	}
	for _, input := range check.Experiment.Random {
		con.Printf("random %s: %s", input.Name, size(input))
	}
	if check.Zeroed {
		con.Printf("the fixed input is zeros: the given one changes an average number of bits, and hides the leak")
	}
	con.Printf("measured cycles %d to %d: %s of %s", check.FirstCycle, check.FirstCycle+uint64(check.Cycles)-1,
		text.Count(check.Clocks, "clock"), text.Count(check.Signals, "signal"))
}

// showPowerFindings returns the number of lines that have any, in words.
func showPowerFindings(con *console.Console, check job.PowerCheck) string {
	var byLine [][]tvla.Finding
	lineOf := func(f tvla.Finding) tvla.Line { return tvla.LineOf(&check.Program.Program, f.PC) }
	for i, f := range check.Findings {
		if i == 0 || lineOf(f) != lineOf(check.Findings[i-1]) {
			byLine = append(byLine, nil)
		}
		byLine[len(byLine)-1] = append(byLine[len(byLine)-1], f)
	}
	for _, findings := range byLine[:min(len(byLine), linesShown)] {
		worst := findings[0]
		if worst.Kind == tvla.Time {
			showAt(con, check.Program, worst.PC, fmt.Sprintf("two runs part here, in cycle %d", worst.Cycle))
			con.Printf("  one takes %s, and the other %s", worst.Before, worst.After)
			continue
		}
		showAt(con, check.Program, worst.PC, "t = "+spellT(worst.T))
		for _, f := range mostTelling(findings) {
			change := "changed"
			if f.Before != "" {
				change = fmt.Sprintf("went from %s to %s", f.Before, f.After)
			}
			con.Printf("  %s %s, in cycle %d, clock %d: t = %s", f.Signal, change, f.Cycle, f.Clock, spellT(f.T))
		}
		if more := len(findings) - signalsShown; more > 0 {
			con.Printf("  and %s", text.Count(more, "more signal"))
		}
	}
	if more := len(byLine) - linesShown; more > 0 {
		con.Printf("and %s; --json lists them", text.Count(more, "more line"))
	}
	return text.Count(len(byLine), "line")
}

// mostTelling returns the findings of a line that are shown: the worst, and then first those that say what was held.
func mostTelling(findings []tvla.Finding) []tvla.Finding {
	shown := slices.Clone(findings)
	for i := len(shown) - 1; i > 0 && len(shown) > signalsShown; i-- {
		if shown[i].Before == "" {
			shown = slices.Delete(shown, i, i+1)
		}
	}
	return shown[:min(len(shown), signalsShown)]
}

// WrongRun shows a run in which the core left the reference, and returns that as an error.
func WrongRun(con *console.Console, j job.TVLA, check job.PowerCheck, wrong *tvla.WrongRunError) error {
	e, v := check.Experiment, wrong.Verdict
	options := j.Program.Options
	options.Set = slices.Clone(options.Set)
	set := func(symbol slxs.Symbol) {
		options.Set = append(options.Set, value.Spell(symbol, symbol.In(v.Image.Memory())))
	}
	for _, input := range slices.Concat(e.Vary, e.Random) {
		set(input.Symbol)
	}
	for _, share := range e.Shares {
		set(share.Symbol)
		set(share.Mask)
	}
	p := check.Program
	explanation := wrong.Error() + "\n" + v.Explain(&p.Program)
	return endedByFault(con, explanation, p.Name, divergence(v, &p.Symbols, v.Reproduce(p.Name, options)))
}
