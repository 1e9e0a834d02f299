package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/vectors"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
)

const sectionsShown = 8

// A Test shows cases as they end, and keeps none in memory.
type Test struct {
	con     *console.Console
	job     job.Test
	program *load.Program
	// sections are the first few that the current program's cases came from.
	sections []string

	total             tally
	programs          []testProgramJSON
	failures, results jsonArray
	junit             *junitStream // nil if none is wanted
}

// A tally counts cases. Its cycles are those of the cases that halted.
type tally struct {
	Passed    int     `json:"passed"`
	Failed    int     `json:"failed"`
	Unchecked int     `json:"unchecked"`
	Skipped   int     `json:"skipped"`
	NotRun    int     `json:"not_run,omitempty"`
	MinCycles *uint64 `json:"min_cycles"`
	MaxCycles *uint64 `json:"max_cycles"`
}

func (t *tally) add(result job.TestResult) {
	switch {
	case result.Unfit != nil:
		t.Skipped++
		return
	case result.NotRun:
		t.NotRun++
		return
	case result.Failed():
		t.Failed++
	case len(result.Expected) == 0:
		t.Unchecked++
	default:
		t.Passed++
	}
	cycles := result.Cycles
	if result.Halted && (t.MinCycles == nil || cycles < *t.MinCycles) {
		t.MinCycles = &cycles
	}
	if result.Halted && (t.MaxCycles == nil || cycles > *t.MaxCycles) {
		t.MaxCycles = &cycles
	}
}

// NewTest returns the report of a job. junitPath may be empty.
func NewTest(con *console.Console, j job.Test, junitPath string) *Test {
	r := &Test{con: con, job: j}
	if junitPath != "" {
		r.junit = newJUnitStream("slxs test", junitPath)
	}
	return r
}

// Start says how a program is tied to the vectors.
func (r *Test) Start(plan *job.TestPlan) {
	r.noteSections()
	r.program, r.sections = plan.Program, nil
	r.programs = append(r.programs, testProgramJSON{Program: plan.Program.Name, plan: plan})
	for _, file := range plan.Files {
		subject := plan.Program.Name
		if len(plan.Files) > 1 {
			subject += ", " + file.Name
		}
		r.noteTies(subject, file)
	}
}

func (r *Test) noteTies(subject string, file *job.TestFile) {
	unused := ""
	if names := file.Unused.Names; len(names) > 0 {
		unused = "; not used: " + strings.Join(names, ", ")
	}
	r.con.Notef("%s: in: %s; out: %s%s", subject, tiesText(file.Ties.In), tiesText(file.Ties.Out), unused)
	if file.MonteCarlo {
		r.con.Notef("%s is a Monte Carlo test: each result is that of many operations in a chain, "+
			"which the program must make itself", file.Name)
	}
}

func (r *Test) hasVectors() bool { return len(r.job.Vectors) > 0 }

func tiesText(ties []vectors.Tie) string {
	var parts []string
	for _, tie := range ties {
		parts = append(parts, tie.Symbol.Name+"="+tie.Field)
	}
	return cmp.Or(strings.Join(parts, ", "), "nothing")
}

// noteSections says so if one set of ties served several sections, which may not have been meant.
func (r *Test) noteSections() {
	if len(r.sections) > 1 && len(r.job.Sections) == 0 {
		r.con.Notef("%s: the sections %s were all tied alike; --section chooses one",
			r.program.Name, strings.Join(r.sections, ", "))
	}
}

// Add shows one case.
func (r *Test) Add(result job.TestResult) error {
	r.total.add(result)
	r.programs[len(r.programs)-1].add(result)
	isNewSection := result.Section != "" && !slices.Contains(r.sections, result.Section)
	if isNewSection && result.Unfit == nil && len(r.sections) < sectionsShown {
		r.sections = append(r.sections, result.Section)
	}
	if err := r.showPrinted(result); err != nil {
		return err
	}
	entry := junitCase{Class: r.program.Name, Name: r.caseName(result)}
	switch {
	case result.Unfit != nil:
		entry.Skipped = &junitProblem{Summary: "does not fit", Text: result.Unfit.Error()}
	case result.NotRun:
		entry.Skipped = &junitProblem{Summary: "not run, since the board broke down in an earlier case"}
	case result.Failed():
		failure := r.failure(result)
		whole := failure.Message + "\n" + verdict.ToReproduce(r.program.Name, failure.Reproduce)
		r.con.Verdictf(false, "FAIL", " %s", whole)
		entry.Failure = &junitProblem{Summary: failure.summary, Text: whole}
		if err := r.keep(&r.failures, failure); err != nil {
			return err
		}
	case len(result.Expected) == 0:
		entry.Skipped = &junitProblem{Summary: "printed, and not checked"}
	}
	if r.con.Broken() {
		return errors.New("cannot write the result")
	}
	return r.junit.add(entry)
}

func (r *Test) caseName(result job.TestResult) string {
	name := cmp.Or(result.Line.String(), r.program.Name)
	if result.ID != "" {
		name += " tcId " + result.ID
	}
	if result.Section != "" {
		return name + " [" + result.Section + "]"
	}
	return name
}

func (r *Test) showPrinted(result job.TestResult) error {
	if len(result.Printed) == 0 {
		return nil
	}
	out := printedJSON{caseJSON: r.caseJSON(result), Values: map[string]any{}}
	line := cmp.Or(out.Source, r.program.Name) + ":"
	if result.ID != "" {
		line += " tcId " + result.ID + ":"
	}
	if len(r.job.Programs) > 1 && r.hasVectors() {
		line += " " + r.program.Name + ":"
	}
	for i, view := range r.program.Views {
		out.Values[view.Name] = heldJSON(view.Symbol, result.Printed[i])
		line += fmt.Sprintf(" %s=%s", view.Name, printedText(view, result.Printed[i]))
	}
	r.con.Printf("%s", line)
	return r.keep(&r.results, out)
}

// Finish sums up, and returns an error if a case failed. After trouble there is no verdict.
func (r *Test) Finish(link job.TestLink, trouble error) error {
	defer r.failures.close()
	defer r.results.close()
	if err := cmp.Or(trouble, r.junit.finish(r.con, trouble)); err != nil {
		var broke *verdict.Breakdown
		if !errors.As(err, &broke) {
			return err
		}
		d := &divergenceJSON{Kind: broke.Kind, Reproduce: r.wholeTest()}
		return endedByFault(r.con, broke.Error(), r.program.Name, d)
	}
	r.noteSections()
	place := " on " + cmp.Or(link.Port, "the reference")
	for _, p := range r.programs {
		r.showTally(p.tally, p.Program+place, link)
	}
	if len(r.programs) > 1 {
		r.showTally(r.total, text.Count(len(r.programs), "program")+place, link)
	}
	if err := r.printJSON(link); err != nil {
		return err
	}
	if r.total.Failed > 0 {
		return console.ErrFailed
	}
	return nil
}

func (r *Test) timing(link job.TestLink) timingJSON {
	return timingJSON{AnyClocks: r.job.AnyClocks, TotalOnly: link.TotalClocksOnly}
}

func (r *Test) showTally(t tally, subject string, link job.TestLink) {
	cases := text.Count(t.Passed+t.Failed+t.Unchecked+t.NotRun, "case")
	end := t.cyclesText() + r.timing(link).caveat()
	if t.Skipped > 0 {
		end = fmt.Sprintf(", %d skipped%s", t.Skipped, end)
	}
	if t.NotRun > 0 {
		end = fmt.Sprintf(", %d not run%s", t.NotRun, end)
	}
	switch {
	case t.Failed > 0:
		cases = text.Count(t.Passed+t.Failed+t.Unchecked+t.NotRun+t.Skipped, "case")
		r.con.Verdictf(false, "fail", ": %s, %s, %d passed, %d failed%s", subject, cases, t.Passed, t.Failed, end)
	case t.Unchecked > 0:
		r.con.Printf("not checked: %s, %s printed%s", subject, cases, end)
	default:
		r.con.Verdictf(true, "pass", ": %s, %s passed%s", subject, cases, end)
	}
}

func (t tally) cyclesText() string {
	switch {
	case t.MinCycles == nil:
		return ""
	case t.Passed+t.Failed+t.Unchecked == 1:
		return "; " + text.Count(*t.MinCycles, "cycle")
	}
	return fmt.Sprintf("; fewest %s, most %s", text.Count(*t.MinCycles, "cycle"), text.Count(*t.MaxCycles, "cycle"))
}
