package report

import (
	"fmt"

	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/leak/witness"
	"slxs/internal/text"
)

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
	line := newCommandLine("run", check.Program.Name)
	line.load(options)
	line.limit(j.MaxCycles)
	return line.String()
}

// triedOf says how far a search went.
func triedOf(search *witness.Result) string {
	values := text.Count(search.Tried, "value")
	switch {
	case search.CutAt > 0:
		return "of " + values + " tried for " + text.Count(search.CutAt, "cycle")
	case search.Complete:
		return "of all " + values + " of the secret"
	}
	return "of " + values + " tried"
}
