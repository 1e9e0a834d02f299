package value

import (
	"slices"
	"strings"
	"testing"

	"slxs"
)

func TestSpellIsReadBack(t *testing.T) {
	for _, length := range []int{1, 8, 9} {
		for _, last := range []slxs.Word{0, 0xff, 0x100, 0xffff, slxs.TopBit, slxs.WordMask} {
			symbol := slxs.Symbol{Name: "t", Kind: slxs.List, Len: length}
			words := append(make([]slxs.Word, length-1), last)
			spelled := Spell(symbol, words)
			got, err := Words(symbol, strings.TrimPrefix(spelled, "t="))
			if err != nil || !slices.Equal(got, words) {
				t.Errorf("%s: got %v and %v, want %v", spelled, got, err, words)
			}
		}
	}
}
