//go:build unix

package virtual

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

func TestScopedDrawsVaryByWordAndBySeed(t *testing.T) {
	model, err := os.ReadFile("testdata/scoped_draws.cpp")
	if err != nil {
		t.Fatal(err)
	}
	library, err := os.ReadFile("testdata/verilated.h")
	if err != nil {
		t.Fatal(err)
	}
	// Verilator joins the files of a small model, and several of them may draw.
	joined := drawByName("// VL_RAND_RESET_I\n") + drawByName(string(model))
	dir := tooltest.Workspace(t, map[string][]byte{"model.cpp": []byte(joined), "verilated.h": library})
	tooltest.Run(t, dir, "c++", "-std=c++14", "-o", "model", "model.cpp")

	// Each holds the values seen. A narrow one must take all of its values, and no others.
	twoBits, xBit, wideTop := map[int]bool{}, map[int]bool{}, map[int]bool{}
	for seed := 1; seed <= 32; seed++ {
		var distinct, two, x, top int
		output := tooltest.Run(t, dir, dir+"/model", strconv.Itoa(seed))
		if _, err := fmt.Sscan(output, &distinct, &two, &x, &top); err != nil {
			t.Fatal(err)
		}
		if distinct < 950 {
			t.Errorf("seed %d: 1,000 words hold %d distinct values, want at least 950", seed, distinct)
		}
		twoBits[two], xBit[x], wideTop[top] = true, true, true
	}
	if len(twoBits) != 4 || len(xBit) != 2 || len(wideTop) != 4 {
		t.Errorf("got %v in 2 bits, %v for an x, and %v in bits 65 and 64", twoBits, xBit, wideTop)
	}
}

func TestOneSequenceRestartsForEachVariable(t *testing.T) {
	const array = "    for (int __Vi0 = 0; __Vi0 < 16384; ++__Vi0) {\n" +
		"        vlSelf->low[__Vi0] = VL_RAND_RESET_I(16);\n    }\n"
	const wide = "    VL_RAND_RESET_W(100, vlSelf->pw);\n"
	code := strings.TrimPrefix(drawByName(array+wide), drawsByName)
	for _, draw := range []string{array, wide} {
		if !strings.Contains(code, "u);\n"+draw) {
			t.Errorf("no restart before\n%sin\n%s", draw, code)
		}
	}
}
