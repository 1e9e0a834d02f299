package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/leak/proof"
	"slxs/internal/text"
)

// Leaks shows a verdict and its grounds. It returns an error for a leak and, if strict, for the lack of a proof.
func Leaks(con *console.Console, j job.Leaks, check *job.LeakCheck, strict bool) error {
	p := check.Program
	showSecrets(con, check)
	showDeclassified(con, check)
	if !check.Exhausted {
		showBranches(con, check)
	}
	showAddresses(con, p, check.Addresses)
	for _, doubt := range doubtsOf(check) {
		showDoubt(con, p, doubt)
	}
	showSameConstants(con, check)
	showWitness(con, j, check)
	showScope(con, check)
	showLeakVerdict(con, check)
	con.PrintJSON(leaksAsJSON(j, check))

	switch {
	case check.Verdict == proof.Leak:
		return console.ErrFailed
	case check.Verdict == proof.Unproven && strict:
		return failure.Limit.Of(console.ErrShown)
	}
	return nil
}

func showSecrets(con *console.Console, check *job.LeakCheck) {
	for _, secret := range check.Secrets {
		_, words := secret.Words()
		line := fmt.Sprintf("secret %s: %s of %s",
			secret.Name, text.Count(words, "word"), text.Count(secret.Bits, "bit"))
		if secret.Default {
			line += ", by default"
		}
		con.Printf("%s", line)
	}
	const mostShown = 8
	for i, c := range check.Copies {
		if i == mostShown {
			con.Printf("  and %d more", len(check.Copies)-mostShown)
			break
		}
		con.Printf("secret %s: the assembler's copy of %s",
			check.Program.WordName(c.Addr), check.Program.WordName(c.From))
	}
}

func showDeclassified(con *console.Console, check *job.LeakCheck) {
	for _, place := range declassifiedPlaces(check) {
		line := fmt.Sprintf("declassified at %s: %s", place.Source, place.Word)
		if !place.Passed {
			line += " (not in this run)"
		}
		con.Printf("%s", line)
	}
}

// showScope says how far the search went, and what a proof leaves out.
func showScope(con *console.Console, check *job.LeakCheck) {
	if check.Exhausted {
		con.Printf("a branch may be computed from the secret, but all %s of the secret were tried, and no two part",
			text.Count(check.Search.Tried, "value"))
	} else if check.Verdict == proof.Unproven {
		con.Printf("no witness: %s, no two part%s", triedOf(check.Search), within(check.Search))
	}
	if len(check.Wider) > 0 {
		con.Printf("a secret wider than the default does leak: --secret %s shows it",
			verdict.Quote(strings.Join(check.Wider, ",")))
	}
	if check.Verdict != proof.Proven {
		return
	}
	if len(check.Passed) > 0 {
		con.Printf("not covered: secrets that declassify other values, and the code that only they run; " +
			"check one with --set")
	}
	if check.Program.Derived == nil {
		con.Printf("not covered: words from the same constant as a secret, which these symbols are too old to " +
			"list; give the source")
	}
	con.Printf("the proof counts cycles, so it holds for a core whose instructions all take the same time")
}

func showLeakVerdict(con *console.Console, check *job.LeakCheck) {
	word := string(check.Verdict)
	inThisRun := "on the secret in this run of " + text.Count(check.Cycles, "cycle")
	switch branches := len(check.Branches); {
	case check.Verdict == proof.Proven && len(check.Passed) > 0:
		con.Verdictf(true, word, ": with these public inputs, every value of the secret that declassifies "+
			"the same values as this run takes the same path of %s", text.Count(check.Cycles, "cycle"))
	case check.Verdict == proof.Proven:
		con.Verdictf(true, word, ": with these public inputs, every value of the secret takes the same path of %s",
			text.Count(check.Cycles, "cycle"))
	case check.Verdict == proof.Unproven:
		con.Verdictf(false, word, ": %s", summaryOf(doubtsOf(check)))
	case branches == 0:
		con.Verdictf(false, word, ": two secrets take different paths")
	case branches == 1:
		con.Verdictf(false, word, ": 1 branch depends %s", inThisRun)
	default:
		con.Verdictf(false, word, ": %d branches depend %s", branches, inThisRun)
	}
	if !check.Halted {
		con.Warn(errors.New("the program did not halt, so the rest of its run is unchecked; " +
			"--max-cycles raises the limit"))
	}
}

// doubtsOf leaves out the unread secrets of a run that was cut short, which might yet have read them.
func doubtsOf(check *job.LeakCheck) []proof.Doubt {
	premature := func(d proof.Doubt) bool { return d.Reason == proof.Unread && !check.Halted }
	return slices.DeleteFunc(slices.Clone(check.Doubts), premature)
}

func summaryOf(doubts []proof.Doubt) string {
	var summaries []string
	for _, doubt := range doubts {
		if summary := doubtSummaries[doubt.Reason]; !slices.Contains(summaries, summary) {
			summaries = append(summaries, summary)
		}
	}
	return strings.Join(summaries, ", and ")
}
