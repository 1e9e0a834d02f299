package text

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, data := range []string{
		"é €\nx", "\ufeffé\u00a0€\r\nx", "\xe9 \x80\rx\x1a",
		"\xff\xfe\xe9\x00 \x00\xac\x20\r\x00\n\x00x\x00", "\xfe\xff\x00\xe9\x00 \x20\xac\x00\n\x00x",
	} {
		if got, err := Decode("f", []byte(data)); got != "é €\nx" || err != nil {
			t.Errorf("%q: %q, %v", data, got, err)
		}
	}
	refusals := map[string]string{
		"a\nx\x00y\x00": "f:2: found a NUL byte",
		"\xff\xfex":     "half a character",
	}
	for data, want := range refusals {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestPrinting(t *testing.T) {
	if got := Printable("a\x1b[0m\r\u009b\u202e\tæ\n"); got != "a\ufffd[0m\ufffd\ufffd\ufffd\tæ\n" {
		t.Errorf("%q", got)
	}
	got := Count(1, "row") + Count(1234567, "row") + Count(-100, "row") + Clip("aæ", 2)
	if got != "1 row1,234,567 rows-100 rowsa..." {
		t.Error(got)
	}
}

func TestParseCount(t *testing.T) {
	for s, want := range map[string]uint64{"010": 10, "2,500": 2500, "1_000": 1000} {
		if got, err := ParseCount(s, 1, 2500); got != want || err != nil {
			t.Errorf("%q: got %d, %v; want %d", s, got, err, want)
		}
	}
	for _, s := range []string{"", "0", "2501", "-1", "0x10", "1.5", "1,5", "1,50", "0,500", ",5", "5,", "1_0,0"} {
		if got, err := ParseCount(s, 1, 2500); err == nil {
			t.Errorf("%q: got %d, want an error", s, got)
		}
	}
}
