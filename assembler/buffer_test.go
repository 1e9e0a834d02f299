package assembler

import (
	"slices"
	"strings"
	"testing"
)

const bufferProgram = "t: [1, 2]\nn: 1\nlong: 3\n_main: n, n, n;\n"

func TestBufferAddsNoWord(t *testing.T) {
	plain, err := Assemble("p", []byte(bufferProgram), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for source, isBuffer := range map[string]bool{
		"_BUFFER, t, n;": true,
		"_BUFFER, t, n;\n_MACRO, _BUFFER, x, y; _END;": false,
	} {
		result, err := Assemble("p", []byte(bufferProgram+source), Options{})
		if err != nil {
			t.Fatal(err)
		}
		list, _ := result.Find("t")
		length, _ := result.Find("n")
		if !slices.Equal(result.Image, plain.Image) || (list.LengthAt == length.Addr) != isBuffer {
			t.Errorf("%q: got %+v and %v", source, list, result.Image)
		}
	}
}

func TestBufferErrors(t *testing.T) {
	for source, want := range map[string]string{
		"_BUFFER, t;":                   "wrong use of _BUFFER",
		"_BUFFER, n, n;":                "program's lists",
		"_BUFFER, t(1), n;":             "program's lists",
		"_BUFFER, t, 2;":                "program's variables",
		"_BUFFER, t, _one;":             "program's variables",
		"_BUFFER, t, n; _BUFFER, t, n;": "t is a buffer already",
		"_BUFFER, t, long;":             "long starts as 3, and t has room for 2",
	} {
		_, err := Assemble("p", []byte(bufferProgram+source), Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", source, err, want)
		}
	}
}
