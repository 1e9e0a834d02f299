// Package plant puts faults into Verilog, for the tests that must find them.
package plant

import (
	"bytes"
	"testing"
)

// An Edit replaces text that occurs exactly once in a file.
type Edit struct{ File, Old, New string }

// In makes the edits in files, and returns them.
func In(t testing.TB, files map[string][]byte, edits ...Edit) map[string][]byte {
	t.Helper()
	for _, edit := range edits {
		if n := bytes.Count(files[edit.File], []byte(edit.Old)); n != 1 {
			t.Fatalf("%q occurs %d times in %s", edit.Old, n, edit.File)
		}
		files[edit.File] = bytes.Replace(files[edit.File], []byte(edit.Old), []byte(edit.New), 1)
	}
	return files
}
