package value

import (
	"fmt"
	"testing"

	"slxs"
)

func TestWords(t *testing.T) {
	pair := slxs.Symbol{Name: "t", Kind: slxs.List, Len: 2}
	for values, want := range map[string]string{
		" 1, -1 ":         "[1 131071] <nil>",
		"hex:0aFF":        "[10 255] <nil>",
		"hex:0a":          "[] t takes 2 values, and got 1; to leave the rest as it is, set t(0..)",
		"hex:0a0":         `[] "0a0" is not pairs of hexadecimal digits`,
		"hex16:0a0bFFFF":  "[2571 65535] <nil>",
		"HEX:0x0a 0x0b":   "[10 11] <nil>",
		"hex16:0a 0b0c0d": `[] "0a" is not groups of four hexadecimal digits`,
		"hex:0a0b0c0d":    "[] t takes 2 values; for 4 digits a word, write hex16:0a0b0c0d",
		"0x0a0b":          "[] t takes 2 values; for 2 digits a word, write hex:0a0b",
		"0x0a0b...0d":     "[] t takes 2 values; write them with commas, or as hex: and 4 digits, or as hex16: and 8",
		"@t.bin":          "[] t takes 2 values; for the bytes of a file, write file:t.bin",
	} {
		if got := fmt.Sprint(Words(pair, values)); got != want {
			t.Errorf("%q: got %s, want %s", values, got, want)
		}
	}
}
