package value

import (
	"fmt"
	"strings"
	"testing"

	"slxs"
)

var pair = slxs.Symbol{Name: "t", Kind: slxs.List, Len: 2}

func TestWords(t *testing.T) {
	for values, want := range map[string]string{
		" 1, -1 ":         "[1 131071] <nil>",
		"hex:0aFF":        "[10 255] <nil>",
		"hex:0a":          "[] t takes 2 values, and got 1",
		"hex:0a0":         `[] "0a0" is not pairs of hexadecimal digits`,
		"hex16:0a0bFFFF":  "[2571 65535] <nil>",
		"HEX:0x0a 0x0b":   "[10 11] <nil>",
		"hex16:0a 0b0c0d": `[] "0a" is not groups of four hexadecimal digits`,
		"hex:0a0b0c0d":    "[] t takes 2 values; for 4 digits a word, write hex16:0a0b0c0d",
		"0x0a0b":          "[] t takes 2 values; for 2 digits a word, write hex:0a0b",
		"0x0a0b...0d":     "[] t takes 2 values; write them with commas, or as hex: and 4 digits, or as hex16: and 8",
		"@t.bin":          `[] "@t.bin" is not a number from -65536 to 131071 (hexadecimal needs 0x)`,
	} {
		if got := fmt.Sprint(Words(pair, values)); got != want {
			t.Errorf("%q: got %s, want %s", values, got, want)
		}
	}
}

func TestOnlyAnAssignmentIsAdvisedOnPartsAndFiles(t *testing.T) {
	for values, advice := range map[string]string{
		"hex:0a": "; to leave the rest as it is, set t(0..)",
		"@t.bin": "; for the bytes of a file, write file:t.bin",
	} {
		if _, err := To(pair, values); !strings.HasSuffix(fmt.Sprint(err), advice) {
			t.Errorf("To %q: got %v", values, err)
		}
		if _, err := Cell(pair, values); err == nil || strings.Contains(err.Error(), advice) {
			t.Errorf("Cell %q: got %v", values, err)
		}
	}
}

func TestEveryReaderTakesTheSameForms(t *testing.T) {
	for _, values := range []string{"10,0x14", "0x0a, 20", "hex:0x0a 0x14", "HEX:0A14", "Hex16:000a 0x0014"} {
		set, _ := To(pair, values)
		expected, _ := Words(pair, values)
		cell, _ := Cell(pair, values)
		input, _ := Bytes(values)
		if got := fmt.Sprint(set.Values, expected, cell, input); got != "[10 20] [10 20] [10 20] [10 20]" {
			t.Errorf("%q: got %s", values, got)
		}
	}
}

func TestCell(t *testing.T) {
	single := slxs.Symbol{Name: "s", Kind: slxs.List, Len: 1}
	variable := slxs.Symbol{Name: "x", Kind: slxs.Variable}
	for _, c := range []struct {
		symbol     slxs.Symbol
		cell, want string
	}{
		{pair, "1020", "[16 32]"},
		{pair, "0X1 020", "[16 32]"},
		{pair, "hex:1 020", "[16 32]"},
		{pair, "0x10 0x20", "[16 32]"},
		{pair, "0x1,010", `[] is "0x1,010", which may be hexadecimal or decimal`},
		{pair, "0x1 0x2", `[] is "0x1 0x2", and the list t takes hexadecimal bytes`},
		{pair, "0x01 0x02 0x03", "[] has 3 bytes, and t takes 2 bytes"},
		{pair, "1,071", `[] is "1,071", which may be hexadecimal or decimal`},
		{pair, "1020,00", `[] is "1020,00": a spreadsheet took it for a number`},
		{pair, "file:t.bin", `[] does not fit: "file:t.bin" is not a number`},
		{single, "10", "[16]"},
		{single, "0x100", "[256]"},
		{single, "-1", "[131071]"},
		{single, "100", "[] has 3 hexadecimal digits"},
		{variable, "10", "[10]"},
		{variable, "010,0", `[] is "010,0", which may be hexadecimal or decimal`},
		{variable, "hex16:0100", "[256]"},
	} {
		if got := fmt.Sprint(Cell(c.symbol, c.cell)); !strings.HasPrefix(got, c.want) {
			t.Errorf("%q for %s: got %s, want %s", c.cell, c.symbol.Name, got, c.want)
		}
	}
}

func TestBytes(t *testing.T) {
	for values, want := range map[string]string{
		"":          "[] <nil>",
		"0x2 122":   "[33 34] <nil>",
		"0x21 0x22": "[33 34] <nil>",
		"0x2 0x1":   `[] "0x2" is not pairs of hexadecimal digits`,
		"hex":       `[] "hex" is not pairs of hexadecimal digits`,
		"1 2":       `[] "1 2" may have one or two digits a byte; write two, or use commas`,
		"1,256":     "[] 256 does not fit in a byte",
	} {
		if got := fmt.Sprint(Bytes(values)); got != want {
			t.Errorf("%q: got %s, want %s", values, got, want)
		}
	}
}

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
