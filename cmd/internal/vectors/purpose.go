package vectors

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// failedResult is as in "Result = F (2 - Key changed)" and "Result = Fail".
	failedResult = regexp.MustCompile(`(?i)^f(ail)?\b`)
	monteCarlo   = regexp.MustCompile(`(?i)^\s*#.*\b(MCT|Monte)\b`)
)

// RefuseNegative returns an error for a case that a response file marks as one to be rejected.
// Comparing its outputs would pass a program that is wrong, and fail one that is right.
func (r *Reader) RefuseNegative(c Case) error {
	if _, isResponseFile := r.format.(*responseFile); !isResponseFile {
		return nil
	}
	for _, field := range c.Fields {
		isFlag := strings.EqualFold(field.Name, "FAIL") && field.Value == ""
		if isFlag || strings.EqualFold(field.Name, "Result") && failedResult.MatchString(field.Value) {
			return r.lines.errorf(field.Line,
				"the case is marked as one that must be rejected, so it has no results to compare; take it out")
		}
	}
	return nil
}

// IsMonteCarlo reports whether the comments at the top say that each case is a long chain of operations.
func (r *Reader) IsMonteCarlo() bool { return r.monteCarlo }

func announcesMonteCarlo(start []line) bool {
	return slices.ContainsFunc(start, func(l line) bool { return monteCarlo.MatchString(l.text) })
}
