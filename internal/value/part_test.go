package value

import (
	"fmt"
	"testing"

	"slxs"
)

var symbols = slxs.Symbols{Names: []slxs.Symbol{
	{Name: "x", Kind: slxs.Variable, Addr: 5},
	{Name: "t", Kind: slxs.List, Addr: 9, Len: 6},
	{Name: "loop", Kind: slxs.Label, Addr: 0xfffc},
}}

func TestFind(t *testing.T) {
	for name, want := range map[string]string{
		"t":           "6 at 10, from t(0)",
		"t[2]":        "1 at 12, from t(2)",
		"t(2..4)":     "3 at 12, from t(2)",
		"t[5..5]":     "1 at 15, from t(5)",
		"t(1..)":      "5 at 11, from t(1)",
		"loop(0..3)":  "4 at 65532, from loop(0)",
		"loop(0..4)":  "loop(0..4) runs past the end of memory",
		"loop(0..)":   "loop is a label, so loop(0..) needs its last index",
		"t(2..6)":     "there is no t(6); the elements are t(0) to t(5)",
		"t(6..)":      "there is no t(6); the elements are t(0) to t(5)",
		"t(0..65537)": "there is no t(65537); the elements are t(0) to t(5)",
		"t(4..2)":     "t(4..2) ends before it starts",
		"t[2:4]":      "there is no t(2:4); write a part as t(FIRST..LAST), or t(FIRST..)",
		"x(0..0)":     "x is one word, so it has no parts",
		"lop(0..1)":   "there is no lop; did you mean loop?",
	} {
		symbol, err := Find(symbols, name)
		first, count := symbol.Words()
		got := fmt.Sprintf("%d at %d, from %s", count, first, WordName(symbol, 0))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
