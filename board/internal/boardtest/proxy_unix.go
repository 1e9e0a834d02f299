//go:build unix

package boardtest

import (
	"testing"

	"slxs/internal/testkit/badline"
)

// NewProxy puts a line in front of a board's port until the test ends.
func NewProxy(t testing.TB, boardPort string, line badline.Line) *badline.Proxy {
	t.Helper()
	return badline.NewProxy(t, open(t, boardPort), line)
}
