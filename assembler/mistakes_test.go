package assembler

import (
	"strings"
	"testing"
)

func TestSureMistakes(t *testing.T) {
	const (
		head = `_INCLUDE, "slxs/all"; a: [1, 2] b: B B = [3, 4] x: 5 Z: 0 ` +
			"_MACRO, _COPY, p, q; p, p, q; _END; _main:\n"
		lists = "a and b are lists"
	)
	for code, want := range map[string]string{
		"x, _one, _zero;":                  "writes to _one",
		"_DIV, x, _two;":                   "writes to _two",
		"_COPY, _minus, x;":                "writes to _minus",
		"_REPEAT, 3; _MUL, _one, x; _END;": "writes to _one",
		"_LOAD, _zero, x;":                 "writes to _zero",
		"_MOV, _zero, x;":                  "writes to _zero",
		"_MOV, a, b;":                      lists,
		"_ADD, a, b;":                      lists,
		"_AND16, a, b;":                    lists,
		"_COPY, a, b;":                     lists,
		"_JUMP_IF_EQUAL, a, b, _main;":     lists,

		"_zero, _zero, _zero, _main; _zero, _one, _zero, _main; Z, _zero, Z, $;":       "",
		"x, _zero, 0; _zero, Z, 0; _MOV, _zero, 0;":                                    "",
		"_STORE, x, _one; _STORE_AT, a, x, _two; _CALL, f; _SUBROUTINE, f; _END;":      "",
		"_JUMP_IF_ZERO, _one, _main; _JUMP_UNLESS_ZERO, _two, _main;":                  "",
		"_JUMP_IF_NEGATIVE, _one, _main; _JUMP_IF_POSITIVE, _minus, _main;":            "",
		"_JUMP_IF_EQUAL, _one, x, _main; _JUMP_IF_LESS, _one, _two, _main;":            "",
		"_MOV32, a, b; _MOV, x, a; _MOV, a, &b(0); _SELECT, x, Z, a, b; _STORE, a, b;": "",
	} {
		warnings := assemble(t, head+code).Warnings
		right := len(warnings) == 0
		if want != "" {
			right = len(warnings) == 1 && strings.HasPrefix(warnings[0], "t.slxs:2:") &&
				strings.Contains(warnings[0], want)
		}
		if !right {
			t.Errorf("%s gives %q, want %q", code, warnings, want)
		}
	}
}
