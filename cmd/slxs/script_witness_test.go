package main

import (
	"encoding/json"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/internal/testkit/tooltest"
)

// rerunWitness is the scripts' rerun command, which script_test.go describes. It pastes each command into a shell.
func rerunWitness(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) > 0 {
		ts.Fatalf("usage: rerun")
	}
	tooltest.Need(testOf(ts), "sh")
	type ending struct {
		Cycles uint64
		Halted bool
	}
	var report struct {
		Witness struct {
			Runs []struct {
				Command string
				ending
			}
		}
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &report))
	if len(report.Witness.Runs) != 2 {
		ts.Fatalf("got %d runs in the witness, want 2", len(report.Witness.Runs))
	}
	for _, run := range report.Witness.Runs {
		err := ts.Exec("sh", "-c", run.Command+" --json")
		if run.Halted {
			ts.Check(err)
		}
		var got ending
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &got))
		if got != run.ending {
			ts.Fatalf("%s: got %+v, want %+v", run.Command, got, run.ending)
		}
	}
}
