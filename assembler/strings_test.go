package assembler

import (
	"slices"
	"testing"
	"unicode/utf16"

	"slxs"
)

func inUTF16(s string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestTextIsKeptAsWritten(t *testing.T) {
	noBreak := []slxs.Word{'a', 0xc2, 0xa0, 'b'}
	for _, c := range []struct {
		source    string
		overrides []string
		want      []slxs.Word
		warnings  int
	}{
		{source: "// it's\r\ns:\u00a0\"a\u00a0b\"\u202f_main:", want: noBreak},
		{source: inUTF16("s:\u00a0[\"a\u00a0b\"] _main:"), want: noBreak},
		{source: "s:\xa0\"a\xa0b\" _main:", want: noBreak, warnings: 1},
		{source: "S = 0 s: S _main:", overrides: []string{"S=\"a\u00a0b\""}, want: noBreak},
		{source: "\ufeffs: \"\ufeff\t//\" _main:", want: []slxs.Word{0xef, 0xbb, 0xbf, '\t', '/', '/'}},
		{source: "s: ['\u00a0', '\u202f', '\ufeff', '\"'] _main:", want: []slxs.Word{0xa0, 0x202f, 0xfeff, '"'}},
	} {
		result, err := AssembleWith("t.slxs", []byte(c.source), Options{}, c.overrides)
		if err != nil {
			t.Fatal(err)
		}
		s, _ := result.Find("s")
		if got := s.In(result.Image.Memory()); !slices.Equal(got, c.want) || len(result.Warnings) != c.warnings {
			t.Errorf("%q gives %x and %q, want %x", c.source, got, result.Warnings, c.want)
		}
	}
}
