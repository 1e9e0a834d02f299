package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/board/regress"
	"slxs/internal/atomicfile"
	"slxs/internal/text"
)

const (
	failuresExplained = 3 // later ones get a line each
	binsShown         = 3
)

type regressReport struct {
	Passed   int             `json:"passed"`
	Failed   int             `json:"failed"`
	Cycles   uint64          `json:"cycles"`
	Seed     uint64          `json:"seed"`
	Coverage coverageReport  `json:"coverage"`
	Failures []failureReport `json:"failures"`
}

type coverageReport struct {
	Hit    int             `json:"hit"`
	Bins   int             `json:"bins"`
	Groups []regress.Group `json:"groups"`
}

type failureReport struct {
	Name      string `json:"name"`
	Message   string `json:"message"`
	File      string `json:"file,omitempty"`
	Reproduce string `json:"reproduce,omitempty"`
}

// A tally gathers the outcomes of a regression, and shows each failure as it comes.
type tally struct {
	con      *console
	c        *cli.Context
	total    int
	report   regressReport
	coverage regress.Coverage
	junit    junitSuite
}

func newTally(con *console, c *cli.Context, total int) *tally {
	return &tally{con: con, c: c, total: total, junit: junitSuite{Name: "slxs regress " + c.String("shard")},
		report: regressReport{Seed: countOf(c, "seed"), Failures: []failureReport{}}}
}

func (t *tally) add(outcome regress.Outcome, err error) {
	failure := outcome.Failure
	switch {
	case err != nil:
	case failure == "":
		t.report.Passed++
	default:
		failure = t.fail(outcome)
	}
	t.report.Cycles += outcome.Cycles
	t.coverage.Add(outcome.Coverage)
	if t.c.IsSet("junit") {
		t.junit.add(outcome.Name, outcome.Time, failure, err)
	}
	t.con.progress.update("testing", uint64(t.report.Passed+t.report.Failed), uint64(t.total))
}

// fail saves and shows a failure, and returns its whole text.
func (t *tally) fail(outcome regress.Outcome) string {
	failure := failureReport{Name: outcome.Name, Message: outcome.Failure}
	summary, _, _ := strings.Cut(outcome.Failure, "\n")
	whole := outcome.Failure
	if outcome.Replay != nil {
		dir, name := t.c.String("save"), strings.ReplaceAll(outcome.Name, "/", "-")+".txt"
		dump := fmt.Appendf(nil, "-- %s: %s\n%s", outcome.Name, summary, outcome.Replay.Memory().Dump(slxs.RowWords))
		if err := atomicfile.WriteAll(dir, map[string][]byte{name: dump}); err != nil {
			t.con.notef("slxs: warning: %s is not saved: %v", outcome.Name, err)
		} else {
			failure.File = filepath.Join(dir, name)
			failure.Reproduce = reproduceCommand(t.c, failure.File, outcome.ReplayCycles)
			whole += "\nto reproduce:\n  " + failure.Reproduce
			summary += "; see " + failure.File
		}
	}
	t.report.Failures = append(t.report.Failures, failure)
	if t.report.Failed++; t.report.Failed <= failuresExplained {
		summary = whole + "\n"
	}
	t.con.verdictf(false, "FAIL", " %s: %s", outcome.Name, summary)
	return whole
}

// finish writes the reports. err is what stopped the run early, if anything.
func (t *tally) finish(err error) error {
	if path := t.c.String("junit"); path != "" {
		data, junitErr := t.junit.encode()
		err = cmp.Or(err, cmp.Or(junitErr, t.con.writeOutput(path, data)))
	}
	if err != nil {
		return err
	}

	r := &t.report
	r.Coverage.Groups = t.coverage.Groups()
	t.con.printf("functional coverage:")
	for _, group := range r.Coverage.Groups {
		r.Coverage.Hit, r.Coverage.Bins = r.Coverage.Hit+group.Hit, r.Coverage.Bins+group.Bins
		missing := ""
		if n := len(group.Missing); n > 0 && n <= binsShown {
			missing = "  missing: " + strings.Join(group.Missing, "; ")
		}
		t.con.printf("  %-12s %3d of %3d%s", group.Name, group.Hit, group.Bins, missing)
	}
	t.con.verdictf(r.Failed == 0, map[bool]string{true: "pass", false: "FAIL"}[r.Failed == 0], ": %d passed, %d failed, %s compared, %d of %d bins hit, seed %d",
		r.Passed, r.Failed, text.Count(r.Cycles, "cycle"), r.Coverage.Hit, r.Coverage.Bins, r.Seed)
	t.con.printJSON(r)
	if r.Failed > 0 {
		return errFailed
	}
	return nil
}
