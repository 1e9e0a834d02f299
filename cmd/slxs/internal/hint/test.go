package hint

import (
	"errors"

	"slxs/cmd/internal/vectors"
	"slxs/internal/value"
)

// forTest covers tests that would check nothing.
func forTest(err error) string {
	switch {
	case errors.Is(err, value.ErrNothingExpected):
		return "; add one to its source, or pass --expect or --vectors"
	case errors.Is(err, vectors.ErrNoOutput):
		return "\ntie them with --in VARIABLE=FIELD and --out VARIABLE=FIELD, or print the results with -p"
	case errors.Is(err, vectors.ErrUnclear):
		return "; say which with --in or --out"
	}
	return ""
}
