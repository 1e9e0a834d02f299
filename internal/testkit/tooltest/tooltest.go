// Package tooltest lets tests use outside tools.
package tooltest

import (
	"os"
	"testing"

	"slxs/internal/tool"
)

// Need skips the test if a tool is missing, but fails it under CI.
func Need(t testing.TB, names ...string) {
	t.Helper()
	if err := tool.Need(names...); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// Run runs a tool in dir and returns what it printed. The test fails if the tool does.
func Run(t testing.TB, dir, name string, args ...string) string {
	t.Helper()
	Need(t, name)
	output, err := tool.Run(t.Context(), dir, name, args...)
	if err != nil {
		t.Fatal(err)
	}
	return output
}

// Workspace returns a folder that holds files until the test ends.
func Workspace(t testing.TB, files map[string][]byte) string {
	t.Helper()
	dir, err := tool.Workspace(files)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}
