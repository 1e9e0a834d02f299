package assembler

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var conditionalFiles = Options{Includes: fstest.MapFS{
	"one.slxs":      {Data: []byte("N = 1\n_MACRO, _M; _XOR, x, 1; _END;")},
	"sub/pick.slxs": {Data: []byte(`_IF, 1; _INCLUDE, "../one.slxs"; _END;`)},
	"loop.slxs":     {Data: []byte(`_IF, 1; _INCLUDE, "loop.slxs"; _END;`)},
}}

func TestMacrosAndIncludesInsideIf(t *testing.T) {
	const main = "\nx: 0\n_main: _M;"
	want, err := Assemble("t.slxs", []byte("_MACRO, _M; _XOR, x, 1; _END;"+main), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, source := range []string{
		"_IF, 0; _MACRO, _M; _CLR, x; _END; _ELSE; _MACRO, _M; _XOR, x, 1; _END; _END;",
		`_IF, 0; _INCLUDE, "missing"; _ELSE; _IF, 1; _INCLUDE, "one.slxs"; _END; _END;`,
		`_IF, 1; _INCLUDE, "one.slxs"; _INCLUDE, "one.slxs"; _END; _IF, N != 1; y: 1; _END;`,
		`_IF, 1; _INCLUDE, "one.slxs"; _END; _INCLUDE, "one.slxs";`,
		`_IF, 1; _INCLUDE, "sub/pick.slxs"; _END;`,
	} {
		got, err := Assemble("t.slxs", []byte(source+main), conditionalFiles)
		if err != nil || !slices.Equal(got.Image, want.Image) {
			t.Errorf("%s: got another image than the plain macro's, or the error %v", source, err)
		}
	}
}

func TestEachLibraryFileCanBeIncludedInsideIf(t *testing.T) {
	for _, name := range libraryNames() {
		source := `_IF, 1; _INCLUDE, "` + name + `"; _END; x: 0; _main: _CLR, x;`
		if _, err := Assemble("t.slxs", []byte(source), Options{}); err != nil {
			t.Error(err)
		}
	}
}

func TestMisplacedMacrosAndIncludes(t *testing.T) {
	for source, want := range map[string]string{
		"_IF, 0; _MACRO, _M; _END; _END; _main: _M;":                      "there is no macro _M",
		"_MACRO, _M; _END; _IF, 1; _MACRO, _M; _END; _END; _main:":        "_M is defined twice",
		`_REPEAT, 2; _IF, 1; _INCLUDE, "one.slxs"; _END; _END;`:           "inside a block other than _IF",
		"_IF, 1; _MACRO, _M; _IF, 1; _MACRO, _N; _END; _END; _END; _END;": "inside a block other than _IF",
		`_INCLUDE, "loop.slxs";`:                                          "cycle: loop.slxs includes loop.slxs",
		`_IF, 1; _INCLUDE, "missing"; _END;`:                              "missing",
	} {
		_, err := Assemble("t.slxs", []byte(source), conditionalFiles)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
}
