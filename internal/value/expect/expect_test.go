package expect

import (
	"fmt"
	"strings"
	"testing"

	"slxs"
)

func TestInSource(t *testing.T) {
	symbols := slxs.Symbols{Names: []slxs.Symbol{
		{Name: "x", Kind: slxs.Variable, Addr: 4},
		{Name: "t", Kind: slxs.List, Addr: 5, Len: 2},
	}}
	for source, want := range map[string]string{
		"\ufeff// expect: x = -1\r\n//expect:t=hex:0aff\r\n": "p:1 x [131071], p:2 t [10 255], ",
		"x: 0 // Expect : x = 3 // why":                      "p:1 x [3], ",
		`\\ expect: t(1) = 4`:                                "p:1 t(1) [4], ",
		`u: "http://a" // expect: x = 2`:                     "p:1 x [2], ",
		`u: '"', "a\\" // expect: x = 2 // "why"`:            "p:1 x [2], ",
		"/* http://a */ // expect: x = 2":                    "p:1 x [2], ",
		`u: "// expect: x = 2"`:                              "p states no expected result",
		"/* // expect: x = 1 */":                             "p:1: this would go unchecked",
		"// we expect: little\n// // expect: x = 1":          "p states no expected result",
		"\n// expect: t = 1":                                 "p:2: t takes 2 values, and got 1",
		"// expect: nobody = 1":                              "p:1: there is no variable or list called nobody",
		"// expect x = 1":                                    "p:1: this would go unchecked",
		"// Expected: t = 1, 2":                              "p:1: this would go unchecked",
		"x: 0 /* expect: x = 1 */":                           "p:1: this would go unchecked",
		"/*\n * expect: x = 1\n */":                          "p:2: this would go unchecked",
		"// expect x = 1 at first\nexpected: N = 1":          "p states no expected result",
		"// expect: x":                                       "p:1: write an expected result as NAME = VALUE",
	} {
		values, err := InSource("p", []byte(source), symbols)
		got := ""
		for _, v := range values {
			got += fmt.Sprintf("%s %s %v, ", v.Line, v.Symbol.Name, v.Words)
		}
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}
