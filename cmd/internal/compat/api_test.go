package compat

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func apidiff(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), filepath.Join(*built, "apidiff"), args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	report, err := cmd.Output()
	if err != nil {
		t.Fatalf("apidiff %v: %v\n%s", args, err, &stderr)
	}
	return string(report)
}

// apiBreaks lists the incompatible changes between two copies of the module. apidiff leaves out internal packages,
// and exits with 0 whatever it finds.
func apiBreaks(t *testing.T, oldDir, newDir string) string {
	t.Helper()
	oldAPI := filepath.Join(t.TempDir(), "old")
	apidiff(t, oldDir, "-m", "-w", oldAPI, "slxs")
	return apidiff(t, newDir, "-m", "-incompatible", oldAPI, "slxs")
}

func TestAPI(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		if breaks := apiBreaks(t, released.path("."), "../../.."); breaks != "" {
			t.Errorf("want no incompatible change, got:\n%s", breaks)
		}
	})
}

func TestAPIBreakIsSeen(t *testing.T) {
	begin(t)
	module := func(declaration string) string {
		u := newUser(t, current)
		u.write("go.mod", "module slxs\n\ngo 1.25\n")
		u.write("ihex/ihex.go", "package ihex\n\n"+declaration)
		return u.dir
	}
	breaks := apiBreaks(t, module("func Read(int) {}"), module("func Read(string) {}"))
	if !strings.Contains(breaks, "Read: changed") {
		t.Errorf("want the changed signature of Read, got %q", breaks)
	}
}
