package vectors

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/value"
)

// This file knows the cases that are not meant to be run once and compared.

var (
	// failedResult is as in "Result = F (2 - Key changed)" and "Result = Fail".
	failedResult   = regexp.MustCompile(`(?i)^f(ail)?\b`)
	monteCarlo     = regexp.MustCompile(`(?i)^\s*#.*\b(MCT|Monte)\b`)
	monteCarloName = regexp.MustCompile(`MCT|Monte\b`)
)

// RefuseNegative returns an error for a case that NIST marks as one to be rejected.
// Comparing its outputs would pass a program that is wrong, and fail one that is right.
func (r *Reader) RefuseNegative(c Case) error {
	if r.isTable() {
		return nil
	}
	if i := slices.IndexFunc(c.Fields, Field.marksRejection); i >= 0 {
		return r.errorIn(c, c.Fields[i], errors.New(
			"the case is marked as one that must be rejected, so it has no results to compare; take it out"))
	}
	return nil
}

func (f Field) marksRejection() bool {
	switch strings.ToLower(f.Name) {
	case "fail":
		return f.Value == ""
	case "result":
		return failedResult.MatchString(f.Value)
	case "testpassed":
		return f.Value == "false"
	}
	return false
}

// IsMonteCarlo reports whether a response file says, in its name or its first comments,
// that each case is a long chain of operations.
func (r *Reader) IsMonteCarlo() bool { return r.monteCarlo }

func announcesMonteCarlo(name string, start []line) bool {
	return monteCarloName.MatchString(filepath.Base(name)) ||
		slices.ContainsFunc(start, func(l line) bool { return monteCarlo.MatchString(l.text) })
}

// refuseSeeded returns an error if the cases of a Monte Carlo file share one seed, as those of hashes do.
// Each then starts from the result of the one before, which only a program that is told the COUNT can know.
func (r *Reader) refuseSeeded(c Case) error {
	file, isResponseFile := r.format.(*responseFile)
	if !r.monteCarlo || !isResponseFile || file.shared == nil || r.known(counter) {
		return nil
	}
	const reason = "this is a Monte Carlo test, in which each case goes on from the result of the one before"
	return r.lines.errorf(c.Line, "%w", &value.UnfitError{Reason: reason})
}
