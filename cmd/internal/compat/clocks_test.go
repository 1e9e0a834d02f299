package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// expectTotalOnly expects the verdicts on a board that has no check of each instruction's clocks.
func expectTotalOnly(u user, flags string) {
	u.expect(0, "cosim gcd "+flags, "only the total was checked")
	u.expect(0, "cosim gcd reverse --json "+flags, `"total_clocks_only":true`)
	u.expect(0, "test gcd "+flags, "only the total was checked")
	u.expect(0, smallRegress+" "+flags, `"total_clocks_only":true`)
}

// The check is all in the monitor, so any other released file may stand beside the built-in ones.
func TestReleasedFilesAmongBuiltInOnes(t *testing.T) {
	begin(t)
	tooltest.Need(t, "verilator")
	u := newUser(t, current)
	u.as(released).expect(0, "board export rtl")
	for _, module := range []string{"monitor", "system", "tracker"} {
		if err := os.Mkdir(filepath.Join(u.dir, module), 0o777); err != nil {
			t.Fatal(err)
		}
		for _, file := range []string{"slxs_core.v", "slxs_" + module + ".v"} {
			u.write(filepath.Join(module, file), u.read(filepath.Join("rtl", file)))
		}
		got := u.run("cosim gcd --json --rtl "+module, "")
		totalOnly := strings.Contains(got.stdout, "total_clocks_only")
		if got.exit != 0 || totalOnly != (module == "monitor") {
			t.Errorf("with the released %s: got %v", module, got)
		}
	}
}
