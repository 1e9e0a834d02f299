package report

import (
	"cmp"
	"fmt"
	"strings"

	"slxs"
	"slxs/board/regress"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/suite"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/describe"
	"slxs/internal/text"
)

const (
	failuresExplained = 3 // later ones get a line each
	binsShown         = 3
)

type regressJSON struct {
	Passed       int               `json:"passed"`
	Failed       int               `json:"failed"`
	Skipped      int               `json:"skipped,omitempty"`
	Cycles       uint64            `json:"cycles"`
	Seed         uint64            `json:"seed"`
	Coverage     coverageJSON      `json:"coverage"`
	Failures     []failureJSON     `json:"failures"`
	Wave         *waveJSON         `json:"wave,omitempty"`
	LineCoverage *lineCoverageJSON `json:"line_coverage,omitempty"`
	timingJSON
}

type coverageJSON struct {
	Hit    int             `json:"hit"`
	Bins   int             `json:"bins"`
	Groups []regress.Group `json:"groups"`
}

type failureJSON struct {
	Name       string `json:"name"`
	Message    string `json:"message"`
	File       string `json:"file,omitempty"`
	Reproduce  string `json:"reproduce"`
	PowerSeed  int32  `json:"power_seed,omitempty"`
	ShrunkFrom uint64 `json:"shrunk_from,omitempty"`
	causeJSON
	Divergence *divergenceJSON `json:"divergence,omitempty"`
}

// A Regression gathers the results of tests, and shows each failure as it comes.
type Regression struct {
	con *console.Console
	run suite.Regression

	out      regressJSON
	coverage regress.Coverage
	junit    *junitStream // nil if none is wanted
	junitErr error
	troubled bool  // a test has met trouble
	unfit    error // why the line cannot carry some tests
	// The totals of the tests that passed, which give the average.
	passedCycles, passedClocks uint64
}

// NewRegression returns the report of a run. junitPath may be "".
func NewRegression(con *console.Console, run suite.Regression, junitPath string) *Regression {
	name := "slxs regress " + run.Shard.String()
	if run.AnyClocks {
		name += ", " + describe.ClocksNotChecked
	}
	r := &Regression{con: con, run: run, out: regressJSON{Seed: run.Seed, Failures: []failureJSON{}}}
	if junitPath != "" {
		r.junit = newJUnitStream(name, junitPath)
	}
	return r
}

// Add takes one test.
func (r *Regression) Add(result suite.Result) {
	group, name, _ := strings.Cut(result.Name, "/")
	c := junitCase{Class: group, Name: name}
	switch {
	case result.Unfit != nil:
		if r.unfit == nil {
			r.con.Printf("skipped: %v", result.Unfit)
		}
		r.unfit = result.Unfit
		c.Skipped = &junitProblem{Summary: result.Unfit.Error()}
		r.out.Skipped++
	case result.Skipped:
		c.Skipped = &junitProblem{Summary: "an earlier test failed, or the board did at power-up"}
		r.out.Skipped++
	case result.Err != nil:
		r.troubled = true
		c.Error = &junitProblem{Summary: "the test could not run", Text: hint.Message(result.Err)}
	case result.Fault != nil:
		c.Failure = &junitProblem{Summary: result.Fault.Summary, Text: r.showFailure(result)}
	default:
		r.out.Passed++
		r.passedCycles += result.Cycles
		r.passedClocks += result.Clocks
	}
	r.out.Cycles += result.Cycles
	r.out.TotalOnly = r.out.TotalOnly || result.TotalClocksOnly
	r.coverage.Add(result.Coverage)
	r.junitErr = cmp.Or(r.junitErr, r.junit.addTimed(c, result.Time))
}

// showFailure returns the whole text, even where it prints only a line.
func (r *Regression) showFailure(result suite.Result) string {
	out := failureJSON{Name: result.Name, Message: result.Failure, File: result.File, PowerSeed: result.PowerSeed}
	out.Reproduce, out.ShrunkFrom = r.reproducer(result), result.Fault.ShrunkFrom
	switch {
	case result.Verdict != nil:
		out.Divergence = divergence(result.Verdict, new(slxs.Symbols), out.Reproduce)
		out.causeJSON = out.Divergence.causeJSON
	case result.Breakdown != nil:
		out.Divergence = &divergenceJSON{Kind: result.Breakdown.Kind, Cycle: result.Breakdown.Cycle}
		out.Divergence.Reproduce = out.Reproduce
	}
	line := result.Fault.Summary
	whole := withClocksHint(result.Failure, result.Verdict)
	if result.PowerSeed != 0 {
		line += fmt.Sprint("; power seed ", result.PowerSeed)
		whole += fmt.Sprint("\npower seed ", result.PowerSeed)
	}
	if result.File != "" {
		line += "; see " + result.File
	}
	whole += "\n" + verdict.ToReproduce(result.File, out.Reproduce)
	r.out.Failures = append(r.out.Failures, out)
	r.out.Failed++
	if r.out.Failed <= failuresExplained {
		line = whole + "\n"
	}
	r.con.Verdictf(false, "FAIL", " %s: %s", result.Name, line)
	return whole
}

// reproducer returns the command that runs the saved program or, where none shows the failure, the test.
func (r *Regression) reproducer(result suite.Result) string {
	if result.File != "" {
		return result.Verdict.Reproduce(result.File, load.Options{})
	}
	choice := r.run.Board
	choice.PowerSeed = result.PowerSeed
	line := verdict.NewCommand("regress").Board(choice).AnyClocks(r.run.AnyClocks)
	group, _, _ := strings.Cut(result.Name, "/")
	switch group {
	case "protocol": // the same for every seed
	case "random":
		line.Add("--seed", fmt.Sprint(r.run.Seed), "--count", fmt.Sprint(r.run.Count))
	default:
		line.Add("--seed", fmt.Sprint(r.run.Seed), "--count", "0")
	}
	if group != "board" { // which is no test, but the time before or after one
		line.Add("--only", result.Name)
	}
	return line.String()
}

// Finish writes the reports, and returns an error if a test failed. trouble is what stopped the run, if anything did.
func (r *Regression) Finish(trouble error) error {
	if err := cmp.Or(trouble, r.writeJUnit(trouble)); err != nil {
		return err
	}
	out := &r.out
	if r.unfit != nil && out.Passed+out.Failed == 0 {
		return failure.Trouble.Of(fmt.Errorf("nothing was tested: %w", r.unfit))
	}
	if out.Passed+out.Failed+out.Skipped == 0 {
		r.con.Printf("nothing ran: shard %s holds no test", r.run.Shard)
		r.sumCoverage()
		r.con.PrintJSON(out)
		return nil
	}
	r.showCoverage()
	r.showLines()
	out.timingJSON = timing(r.run.AnyClocks, out.TotalOnly, r.passedClocks, r.passedCycles)
	verdict := "pass"
	if out.Failed > 0 {
		verdict = "FAIL"
	}
	skipped := ""
	if out.Skipped > 0 {
		skipped = fmt.Sprintf(", %d skipped", out.Skipped)
	}
	r.con.Verdictf(out.Failed == 0, verdict, ": %d passed, %d failed%s, %s compared, %d of %d bins hit, seed %d%s",
		out.Passed, out.Failed, skipped, text.Count(out.Cycles, "cycle"), out.Coverage.Hit, out.Coverage.Bins,
		out.Seed, out.caveat())
	r.con.PrintJSON(out)
	if out.Failed > 0 {
		return console.ErrFailed
	}
	return nil
}

func (r *Regression) writeJUnit(trouble error) error {
	if r.junit == nil {
		return nil
	}
	// Trouble before the first test, such as RTL that does not build, must not read as a clean report.
	if trouble != nil && !r.troubled {
		r.Add(suite.Result{Outcome: regress.Outcome{Name: "board/start"}, Err: trouble})
	}
	if r.out.TotalOnly {
		r.junit.totals.Name += ", only the total of clocks checked"
	}
	if r.junitErr != nil {
		return r.junitErr
	}
	return r.junit.finish(r.con, nil)
}

func (r *Regression) sumCoverage() {
	total := &r.out.Coverage
	total.Groups = r.coverage.Groups()
	for _, group := range total.Groups {
		total.Hit += group.Hit
		total.Bins += group.Bins
	}
}

func (r *Regression) showCoverage() {
	r.sumCoverage()
	r.con.Printf("functional coverage:")
	for _, group := range r.out.Coverage.Groups {
		missing := ""
		if n := len(group.Missing); n > 0 && n <= binsShown {
			missing = "  missing: " + strings.Join(group.Missing, "; ")
		}
		r.con.Printf("  %-12s %3d of %3d%s", group.Name, group.Hit, group.Bins, missing)
	}
}
