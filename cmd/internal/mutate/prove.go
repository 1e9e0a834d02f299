package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/prove"
	"slxs/cmd/internal/target"
	"slxs/internal/tool"
	"slxs/internal/tool/yosys"
)

// controlTime is enough for the trials, which find a core that Yosys has written wrongly.
const controlTime = 3 * time.Second

// testTheProof holds "slxs prove" against the regression: a mutant of the core that the regression catches must be a
// fault. The proof is the quicker, so only those that it passes meet the regression.
func testTheProof(ctx context.Context, out io.Writer, d *design, mutants []*mutant) error {
	control, err := d.proveCore(ctx, "", controlTime)
	if err != nil {
		return err
	}
	if control.Verdict == prove.Faulty {
		return errors.New("the proof blames the core with no mutant, so its faults would be false")
	}

	var passed []*mutant
	faults := 0
	for _, m := range mutants { // a proof uses all the cores
		result, err := d.proveCore(ctx, m.command, prove.DefaultTime)
		switch {
		case m.isRightlyRefused(err):
			fmt.Fprintln(out, "refused", m)
		case err != nil:
			return fmt.Errorf("mutant %v: %w", m, err)
		case result.Verdict == prove.Faulty:
			faults++
			fmt.Fprintf(os.Stderr, "mutant %d breaks the rule %s\n", m.number, result.Fault.Rule.Name)
		default:
			passed = append(passed, m)
			fmt.Fprintln(out, result.Verdict, m)
		}
	}
	if err := meetAll("directed/")(ctx, d, passed); err != nil {
		return err
	}
	fmt.Fprintf(out, "proof: %d of %d mutants are faults, %d are refused, and %d pass it and the regression\n",
		faults, len(mutants), len(mutants)-faults-len(passed), len(survivors(passed)))
	return missedByProof(passed)
}

// missedByProof fails if the regression has caught one of the mutants that the proof passed.
func missedByProof(passed []*mutant) error {
	var missed []error
	for _, m := range passed {
		if m.verdict == caught {
			missed = append(missed, fmt.Errorf("the regression catches a mutant that the proof passes, %v", m))
		}
	}
	return errors.Join(missed...)
}

// isRightlyRefused reports whether the error is for a changed clock, or for a loop that the mutant closes.
func (m *mutant) isRightlyRefused(err error) bool {
	isLoop := errors.Is(err, yosys.ErrStructure) && strings.HasPrefix(m.option("-mode"), "cnot")
	return err != nil && failure.ClassOf(err) == failure.BadInput && (m.isOfAClock() || isLoop)
}

// proveCore proves the core as it is after a Yosys command.
func (d *design) proveCore(ctx context.Context, command string, limit time.Duration) (*prove.Result, error) {
	core, err := d.yosys(ctx, "read_rtlil system.il", command,
		"select slxs_core", "write_verilog -selected -noattr OUT")
	if err != nil {
		return nil, err
	}
	dir, err := tool.Workspace(map[string][]byte{"slxs_core.v": core})
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	return prove.Proof{Board: target.Choice{RTL: dir}, Time: limit, StepsOnly: true}.Do(ctx, unheard{})
}

type unheard struct{}

func (unheard) Warn(error)                      {}
func (unheard) Step(string)                     {}
func (unheard) Progress(string, uint64, uint64) {}
