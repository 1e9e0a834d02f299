package job

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/internal/leak/proof"
	"slxs/internal/leak/witness"
)

const (
	// searchWork is the cycles that a search for a witness may run. After a proof it is only a second opinion.
	searchWork           = 10_000_000
	searchWorkAfterProof = 2_000_000
	// searchHorizon is how far two runs are compared, beyond the last place where they are expected to part.
	searchHorizon = 10_000_000
)

// Leaks decides whether the path of a program depends on its secrets.
type Leaks struct {
	Program Input
	// Secrets are each NAME or NAME:BITS.
	Secrets   []string
	MaxCycles uint64
}

// A LeakCheck is a verdict and its grounds.
type LeakCheck struct {
	Program *load.Program
	Secrets []Secret
	// Result is what following the secrets showed, but its Verdict is Leak whenever there is a witness,
	// and never when the search is Exhausted.
	*proof.Result
	Search *witness.Result
	// Exhausted means that running every value cleared the Branches and the stores that were in doubt.
	Exhausted bool
	// WitnessSet holds the assignments that lead to each run of the witness, in place of the input's own.
	WitnessSet [2][]string
	// Wider has the secrets as NAME:BITS, if there is no witness, but these widths, in place of the default
	// ones, have a witness.
	Wider []string
}

// Do follows the secrets through a run, and then tries other values of them.
func (j Leaks) Do(ctx context.Context, listener notice.Listener) (*LeakCheck, error) {
	p, err := j.Program.Load(listener)
	if err != nil {
		return nil, err
	}
	secrets, err := readSecrets(p, j.Secrets)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Name, err)
	}
	check, err := j.check(ctx, p, secrets)
	if err != nil {
		return nil, err
	}
	if check.Exhausted || check.Verdict == proof.Unproven && slices.ContainsFunc(check.Doubts, isWideStore) {
		check.Wider, err = j.widthsThatLeak(ctx, p, secrets)
	}
	if check.Verdict == proof.Proven && len(check.Wider) > 0 {
		check.Verdict = proof.Unproven
		check.Doubts = append(check.Doubts, proof.Doubt{Reason: proof.GuessedWidth})
	}
	return check, err
}

func isWideStore(doubt proof.Doubt) bool { return doubt.Reason == proof.WideStore }

// widthsThatLeak looks past the default widths, which are only a guess from the present values.
func (j Leaks) widthsThatLeak(ctx context.Context, p *load.Program, secrets []Secret) ([]string, error) {
	for _, bits := range []int{16, slxs.WordBits} {
		wider, possible := widened(secrets, bits)
		if !possible {
			continue
		}
		check, err := j.check(ctx, p, wider)
		if err != nil {
			return nil, err
		}
		if check.Search.Witness != nil {
			return spellSecrets(wider), nil
		}
	}
	return nil, nil
}

func (j Leaks) check(ctx context.Context, p *load.Program, secrets []Secret) (*LeakCheck, error) {
	options := proof.Options{Limit: j.MaxCycles, Stored: p.Stored}
	for _, secret := range secrets {
		options.Secrets = append(options.Secrets, secret.Secret)
	}
	result, err := proof.Check(ctx, &p.Program, options)
	if err != nil {
		return nil, err
	}
	check := &LeakCheck{Program: p, Secrets: secrets, Result: result}
	return check, j.demonstrate(ctx, check)
}

// demonstrate searches for a witness. Two real runs outweigh any other verdict.
func (j Leaks) demonstrate(ctx context.Context, check *LeakCheck) error {
	search := witness.Search{
		Program: &check.Program.Program,
		Secret:  secretWords(check.Secrets, check.Copies),
		Limit:   j.MaxCycles,
		Horizon: lastSuspectCycle(check.Result) + searchHorizon,
		Work:    searchWork,
	}
	if check.Verdict == proof.Proven {
		search.Work = searchWorkAfterProof
	}
	for _, branch := range check.Branches {
		search.Branches = append(search.Branches, branch.PC)
	}
	var err error
	check.Search, err = search.Do(ctx)
	if err != nil {
		return err
	}
	exhaustive := check.Search.Exhaustive
	if check.Search.Witness == nil && check.Verdict != proof.Proven && len(check.Copies) > 0 {
		// A secret that is compared with its own copy shows only when the copy stays behind.
		search.Secret = secretWords(check.Secrets, nil)
		alone, err := search.Do(ctx)
		if err != nil {
			return err
		}
		exhaustive = exhaustive && alone.Exhaustive
		check.Search.CutAt = max(check.Search.CutAt, alone.CutAt)
		maps.Copy(check.Search.ToldApartBy, alone.ToldApartBy)
		if alone.Witness != nil {
			check.Search = alone
		}
	}
	if exhaustive {
		check.settle()
	}
	if check.Search.Witness == nil {
		return nil
	}
	check.Verdict = proof.Leak
	for i, run := range check.Search.Witness.Runs {
		check.WitnessSet[i] = check.assignments(j.Program.Set, search.Secret, run.Values)
	}
	return nil
}

// settle draws the conclusion from a search that ran every value to its end, and found one path.
func (c *LeakCheck) settle() {
	suspected := len(c.Branches) > 0 || slices.ContainsFunc(c.Doubts, isWideStore)
	copiesKnown := c.Program.Copies != nil // or the search may have left one behind
	if !suspected || !copiesKnown {
		return
	}
	c.Exhausted = true
	maps.Copy(c.Passed, c.Search.ToldApartBy)
	c.Doubts = slices.DeleteFunc(c.Doubts, isWideStore)
	c.Verdict = proof.Proven
	if len(c.Doubts) > 0 {
		c.Verdict = proof.Unproven
	}
}

// lastSuspectCycle returns the latest cycle in which a branch first depends on a secret, or may do so.
func lastSuspectCycle(result *proof.Result) uint64 {
	var last uint64
	for _, branch := range result.Branches {
		last = max(last, branch.Cycle)
	}
	for _, doubt := range result.Doubts {
		if doubt.Branch != nil {
			last = max(last, doubt.Branch.Cycle)
		}
	}
	return last
}
