package report

import (
	"fmt"
	"strings"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/describe"
	"slxs/internal/leak/proof"
	"slxs/internal/leak/witness"
	"slxs/internal/text"
)

// showBranches shows the first branch of each place in the source, and counts the rest.
// An unrolled loop would otherwise repeat one mistake for pages.
func showBranches(con *console.Console, check *job.LeakCheck) {
	for _, group := range groupBySource(check.Program, check.Branches) {
		showBranch(con, check.Program, group[0])
		if len(group) > 1 {
			con.Printf("  and %d more from the same line; --json lists each", len(group)-1)
		}
		unwitnessed := 0
		for _, branch := range group {
			if !check.Search.PartedAt[branch.PC] {
				unwitnessed++
			}
		}
		switch {
		case unwitnessed == len(group):
			con.Printf("  no witness: %s, no two part here%s", triedOf(check.Search), within(check.Search))
		case unwitnessed > 0:
			con.Printf("  no witness for %d of these %d", unwitnessed, len(group))
		}
	}
}

// groupBySource gathers the findings of one kind that share a line and a macro call. It keeps their order.
func groupBySource(p *load.Program, findings []*proof.Finding) (groups [][]*proof.Finding) {
	type place struct {
		source, what string
		call         slxs.Line
	}
	groupAt := map[place]int{}
	for _, f := range findings {
		at := place{source: sourceOf(p, f.PC), what: f.What, call: p.SpanAt(f.PC).Call}
		if _, seen := groupAt[at]; !seen {
			groupAt[at] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupAt[at]] = append(groups[groupAt[at]], f)
	}
	return groups
}

func showBranch(con *console.Console, p *load.Program, f *proof.Finding) {
	what := "the " + f.What + " of a branch"
	if f.What == "halt" {
		what = "whether the program halts"
	}
	showAt(con, p, f.PC, fmt.Sprintf("%s depends on %s (%s, first in cycle %d)",
		what, p.NameOf(f.Origin), text.Count(f.Count, "time"), f.Cycle))
	for _, hop := range f.Hops {
		if hop.Gap {
			con.Printf("  ...")
		}
		how := ""
		if hop.Indirect {
			how = ", by a rewritten operand"
		}
		con.Printf("  into %s at %s%s", p.WordName(hop.Addr), sourceOf(p, hop.PC), how)
	}
}

// showAddresses gives a line to each operand in a line of source, however many calls of a macro share it.
func showAddresses(con *console.Console, p *load.Program, addresses []*proof.Finding) {
	if len(addresses) > 0 {
		con.Printf("addresses that depend on the secret, which cost no time on this core:")
	}
	shown := map[string]bool{}
	for _, f := range addresses {
		operand := sourceOf(p, f.PC) + ": operand " + f.What
		if shown[operand] {
			continue
		}
		shown[operand] = true
		line := fmt.Sprintf("  %s, from %s", operand, p.NameOf(f.Origin))
		if code := p.SpanAt(f.PC).Line.Text; code != "" {
			line += ": " + code
		}
		con.Printf("%s", line)
	}
}

func sourceOf(p *load.Program, pc slxs.Addr) string {
	if line := p.SpanAt(pc).Line; line.Number > 0 {
		return line.String()
	}
	return p.Place(pc)
}

// showAt prints a message about an instruction, and its source.
func showAt(con *console.Console, p *load.Program, pc slxs.Addr, message string) {
	lines := sourceOf(p, pc) + ": " + message + "\n" + describe.Source(p.SpanAt(pc))
	con.Printf("%s", strings.TrimSuffix(lines, "\n"))
}

// showDoubt says what a proof lacks.
func showDoubt(con *console.Console, p *load.Program, d proof.Doubt) {
	switch d.Reason {
	case proof.WideStore:
		showAt(con, p, d.PC, "a store through a secret address may leave its table")
		con.Printf("  it may land from 0x%04x to 0x%04x, and so on %s", d.First, d.Last, p.WordName(d.Word))
	case proof.CycleLimit:
		showAt(con, p, d.PC, "the run reached the cycle limit here")
	case proof.Unread:
		con.Printf("the secret %s is never read; is it the right name?", d.Secret)
	case proof.ChosenCode:
		con.Printf("%s: the code that is assembled here depends on %s\n    %s", d.Line, sameConstant(d), d.Line.Text)
	case proof.PossibleCopy:
		con.Printf("%s may be a copy of a secret: it had the same value, and the symbols are too old to tell; "+
			"give the source", p.WordName(d.Word))
	}
	if d.Branch != nil {
		con.Printf("  the branch at %s may depend on that word", sourceOf(p, d.Branch.PC))
	}
}

// doubtSummaries complete the line of the verdict.
var doubtSummaries = map[proof.Reason]string{
	proof.WideStore:    "a store may leave its table",
	proof.CycleLimit:   "the run reached the cycle limit",
	proof.Unread:       "a secret is never read",
	proof.PossibleCopy: "a word may be a copy of a secret",
	proof.SameConstant: "a word that is not named comes from the same constant as a secret",
	proof.ChosenCode:   "the constant of a secret decides what is assembled",
	proof.GuessedWidth: "the width of a secret was guessed, and a wider one leaks",
}

func showWitness(con *console.Console, j job.Leaks, check *job.LeakCheck) {
	pair := check.Search.Witness
	if pair == nil {
		return
	}
	showAt(con, check.Program, pair.PC, fmt.Sprintf("witness: these two runs part here, in cycle %d", pair.Cycle))
	for i, run := range pair.Runs {
		ending := text.Count(run.Cycles, "cycle")
		if !run.Halted {
			ending = "no halt within " + ending
		}
		con.Printf("  %s:\n    %s", ending, witnessCommand(j, check, i))
	}
	first, second := pair.Runs[0], pair.Runs[1]
	if first.Halted && second.Halted && first.Cycles == second.Cycles {
		con.Printf("  the counts are equal, but --trace shows that the paths differ")
	}
	if text.IsStdin(j.Program.Name) {
		con.Printf("  both need the same program on stdin")
	}
}

// witnessCommand returns the line that makes one run of the witness.
func witnessCommand(j job.Leaks, check *job.LeakCheck, run int) string {
	options := j.Program.Options
	options.Set = check.WitnessSet[run]
	return verdict.NewCommand("run").Program(check.Program.Name, options).Limit(j.MaxCycles).String()
}

// within gives the limit of a search that did not see every run to its end.
func within(search *witness.Result) string {
	if search.CutAt == 0 {
		return ""
	}
	return " within " + text.Count(search.CutAt, "cycle")
}

// triedOf says how far a search went.
func triedOf(search *witness.Result) string {
	values := text.Count(search.Tried, "value")
	if search.Complete {
		return "of all " + values + " of the secret"
	}
	return "of " + values + " tried"
}
