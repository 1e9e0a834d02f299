//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// maskedRig holds the values x and y, and z as two plain words. Those lie next to _zero, where they do most harm.
// They are 0 in the fixed group, as far from the mean of a random word as can be.
const maskedRig = `z: 0
zMask: 0
_INCLUDE, "slxs/all";
_ALIGN, 4; x: _RESERVE, _MASKED(1);
_ALIGN, 4; y: _RESERVE, _MASKED(1);
_ALIGN, 4; copy: _RESERVE, _MASKED(1);
_ALIGN, 4; fresh: _RESERVE, 4;
_ALIGN, 16; table: _TABLE, 16, i, i * i * i & 15;
_ALIGN, 16; masked: _RESERVE, 16;
_main: %s;
`

// checkPower wants that verdict of a few short traces of the code.
func checkPower(t *testing.T, code, flags, verdict string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "rig.slxs"), fmt.Appendf(nil, maskedRig, code), 0o666); err != nil {
		t.Fatal(err)
	}
	checkPowerOf(t, dir, "rig.slxs "+flags, verdict)
}

func checkPowerOf(t *testing.T, dir, arguments, verdict string) {
	t.Helper()
	transcript := "$ slxs tvla " + arguments + "\n...\n" + verdict + ": ...\n"
	if verdict == "leak" {
		transcript += "$ echo $?\n1\n"
	}
	runTranscript(t, dir, transcript)
}

func TestMaskedMacrosLeakOnlyWithoutMasks(t *testing.T) {
	const (
		varyX, shareX = "--vary 'x(0):16'", " --share 'x(0)=x(4)' --random fresh:16"
		varyXY        = "--vary 'x(0):16,y(0):16'"
		shareXY       = shareX + " --share 'y(0)=y(4)'"
	)
	// Around each call, a share of x is on the wires.
	between := func(call string) string {
		return "0, x(_MASK), 0; " + call + "; 0, x(0), 0"
	}
	for _, c := range []struct{ code, vary, masks string }{
		{between("_SEPARATE"), varyX, shareX},
		{"_MASKED_LOAD, x, z, zMask; _MASKED_LOAD, x, zMask, z", "--vary z:16", " --share z=zMask"},
		{between("_MASKED_STORE, z, zMask, x; _MASKED_STORE, zMask, z, x"), varyX, shareX},
		{between("_MASKED_REFRESH, x, fresh(0)"), varyX, shareX},
		{between("_REMASK, x(0), x(_MASK), fresh(0)"), varyX, shareX},
		{between("_MASKED_XOR, x, y"), varyXY, shareXY},
		{between("_MASKED_AND16, x, y, fresh(0); _MASKED_AND16, y, x, fresh(1)"), varyXY, shareXY},
		{
			between("_MASK_TABLE, masked, table, fresh(0), fresh(1); " +
				"_REPEAT, 2; _MASKED_LOOKUP, x, masked, fresh(0), fresh(1); _END"),
			"--vary 'x(0):4'", " --share 'x(0)=x(4)' --random fresh:4",
		},
	} {
		t.Run(c.code, func(t *testing.T) {
			t.Parallel()
			checkPower(t, c.code, c.vary+c.masks+" --traces 3000", "none-found")
			checkPower(t, c.code, c.vary+" --traces 200", "leak")
		})
	}
}

// The library's page names these. Each is called on one share and then on the other, and its scratch word sees both.
func TestOtherMacrosLeakOnShares(t *testing.T) {
	for _, call := range []string{
		"_ADD, %[1]s, %[1]s", "_AND, %s, 15", "_AND16, %s, 15", "_OR16, %s, 15", "_SHL, %s, 3", "_SHL16, %s, 3",
		"_ROL16, %s, 3", "_SELECT, %[1]s, 1, %[1]s, 0", "_UNPACK16, copy(0), copy(4), %s",
	} {
		t.Run(call, func(t *testing.T) {
			t.Parallel()
			code := fmt.Sprintf(call, "x(0)") + "; _SEPARATE; " + fmt.Sprintf(call, "x(_MASK)")
			checkPower(t, code, "--vary 'x(0):16' --share 'x(0)=x(4)' --traces 3000", "leak")
		})
	}
}

// "make test-masked" does this with many more traces.
func TestMaskedAESLeaksOnlyWithoutMasks(t *testing.T) {
	t.Parallel()
	const masks = "--share block=block_mask --share key=key_mask --random masks"
	checkPowerOf(t, t.TempDir(), "aes_masked --vary block,key "+masks+" --traces 1000", "none-found")
	checkPowerOf(t, t.TempDir(), "aes_masked --vary block --traces 100 --from round --to nextKey", "leak")
}
