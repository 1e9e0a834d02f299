package proof_test

import (
	"strings"
	"testing"
)

func TestDeclassifying(t *testing.T) {
	// In these sources, x says whether keys differs from a guess, and "?" is a branch on x.
	const compare = `guess: [1, 2, 3, 9]
		_main: _CLR, y;
		_REPEAT, 4, m; _MOV, j, keys(m); _XOR, j, guess(m); _SUB, y, j; _END;
		_SIGN, x, y;`
	const branch = "_zero, x, _zero, right; _CLR, n; right: _CLR, n;"
	for code, want := range map[string]string{
		"_DECLASSIFY, x; ?": "proven",
		"?":                 "leak",

		"? _DECLASSIFY, x;":                         "leak",
		"_DECLASSIFY, y; ?":                         "leak",
		"_DECLASSIFY, keys; ?":                      "leak",
		"_DECLASSIFY, x; _XOR, x, keys(0); ?":       "leak",
		"_MOV, i, x; _DECLASSIFY, i; ?":             "leak",
		"_DECLASSIFY, x; ? _MUL, n, keys(0);":       "leak",
		"_DECLASSIFY, keys; _MOV, x, keys(3); ?":    "proven",
		"_DECLASSIFY, keys(3); _MOV, x, keys(3); ?": "proven",
		"_DECLASSIFY, keys(2); _MOV, x, keys(3); ?": "leak",

		"_JUMP, l; l: _DECLASSIFY, x; ?":               "proven",
		"_JUMP, l; _DECLASSIFY, x; l: ?":               "leak",
		"_zero, other, _zero, l; _DECLASSIFY, x; l: ?": "proven",
		"_zero, flag, _zero, l; _DECLASSIFY, x; l: ?":  "leak",
		// This run passes the mark, but one with another secret jumps over it.
		"_zero, keys(0), _zero, l; _DECLASSIFY, x; l: ?":             "leak",
		"_SUBROUTINE, f; _END; _CALL, f; _DECLASSIFY, x; ?":          "proven",
		"_SUBROUTINE, f; _RETURN; _DECLASSIFY, x; _END; _CALL, f; ?": "leak",

		// A target that the program wrote may mean either label, even if the address is the same.
		"_STORE, &h(3), &l; h: _JUMP, m; m: _DECLASSIFY, x; l: ?":                  "leak",
		"_STORE, &y, &l; h: _JUMP, m; m: _DECLASSIFY, x; l: ?":                     "proven",
		"_SUBROUTINE, f; _MOV, h(3), &l; h: _END; _CALL, f; _DECLASSIFY, x; l: ?":  "leak",
		"_SUBROUTINE, f; h: _END; _MOV, f.h(3), 0; _CALL, f; _DECLASSIFY, x; l: ?": "proven",
		// This run writes h(2), but one with another secret writes the target.
		"_SIGN, i, y; _XOR, i, 1; _ADD, i, &h(2); _STORE, i, &l;" +
			"h: n, n, n, m; m: _DECLASSIFY, x; l: ?": "leak",

		"_STORE_AT, s, keys(0), x; _DECLASSIFY, x; ?":                        "proven",
		"_STORE_AT, s, keys(0), 0; _DECLASSIFY, s; _MOV, x, s(2); ?":         "proven",
		"_STORE_AT, s, keys(0), 0; _DECLASSIFY, s(1); _MOV, x, s(2); ?":      "leak",
		"_STORE_AT, small, keys(0), 1; _DECLASSIFY, flag; _MOV, x, flag; ?":  "proven",
		"_STORE_AT, small, keys(0), 1; _DECLASSIFY, small; _MOV, x, flag; ?": "unproven, store",
		// The store may have changed flag, and so whether the mark is passed.
		"_MOV, flag, 1; _STORE_AT, small, keys(0), 0; _zero, flag, _zero, l; _DECLASSIFY, x; l: ?": "unproven, store",
	} {
		program := assemble(t, declarations+compare+strings.ReplaceAll(code, "?", branch))
		if got := summary(check(t, program, "keys")); got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

func TestPassedMarksAreReported(t *testing.T) {
	program := assemble(t, "k: 1\n_main: _DECLASSIFY, k;\n_zero, _zero, _zero, l;\n_DECLASSIFY, k;\nl: _ADD, k, k;")
	passed := check(t, program, "k").Passed
	if len(passed) != 1 || !passed[program.MarkSites[0].Marks[0]] {
		t.Errorf("got %+v, want only the mark in line 2", passed)
	}
}
