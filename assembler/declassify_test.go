package assembler

import (
	"regexp"
	"strings"
	"testing"

	"slxs"
	"slxs/internal/leak/marks"
	"slxs/refsim"
)

// marksPassed runs a program, and names the first word of each mark that it passes.
func marksPassed(program *slxs.Program) string {
	var names []string
	machine := refsim.New(program.Image)
	follower := marks.NewFollower(&program.Symbols) // told of no write, so the symbols alone decide
	for range 1000 {
		e, running := machine.Step()
		if !running {
			break
		}
		for _, m := range follower.Passed(&e, e.Jumps()) {
			names = append(names, program.WordName(m.Addr))
		}
	}
	return strings.Join(names, " ")
}

func TestMarksArePassed(t *testing.T) {
	// In these sources, <x> stands for a mark.
	const data = "x: 1\ny: 1\nn: 2\nt: [1, 2, 3]\n_MACRO, _GO, l; _zero, _zero, _zero, l; _END;\n"
	const empty = "_SUBROUTINE, f; _END; "
	shorthand := regexp.MustCompile(`<(.*?)>`)
	for source, want := range map[string]string{
		"_main: <x>":                                          "x",
		"<x> _main: <y>":                                      "y",
		"_main: _CLR, x; <x> <y>":                             "x y",
		"_main: _XOR, x, 2; <x> _CLR, y;":                     "x",
		"_main: _MUL, x, n; <x> _CLR, y;":                     "x",
		"_main: <x> _LSHIFT, x, n;":                           "x",
		"_main: _REPEAT, 2, i; <t(i)> _END;":                  "t(0) t(1)",
		"_main: _IF, 0; <x> _ELSE; <y> _END;":                 "y",
		"_main: <_one> <x>":                                   "x",
		"_MACRO, _M, v; <v(1)> _END; _main: _M, t; _M, t(1);": "t(1) t(2)",
		"_main: _MOV, l(2), &y; l: <l(2)> x, x, x;":           "l(2)",

		"_main: _GO, l; _CLR, x; l: <x> _CLR, y;":       "x",
		"_main: _GO, l; _CLR, x; <x> l: _CLR, y;":       "",
		"_main: _GO, l; k: <x> l: <y> m: <n>":           "y n",
		"_main: _GO, l; <x> l:":                         "",
		"_main: _GO, $; <x>":                            "",
		"_main: _GO, l(4); l: _CLR, x; k: <x>":          "",
		"_main: _zero, x, _zero, l; <x> l:":             "x",
		"_main: 1, x, _zero, l; <x> l:":                 "",
		"_main: <x> l: 1, n, _zero, out; _GO, l; out:":  "x",
		"_main: <x> 1, n, _zero, out; _GO, _main; out:": "x x",
		"_main: _MOV, n, -2; l: <x> -1, n, _zero, $;":   "x",

		"_main: _MOV, j(3), &l; j: _GO, $; _CLR, x; l: <x>": "x",
		"_main: _MOV, j(3), &l; j: _GO, $; k: <x> l:":       "",
		"_main: _MOV, j(3), &l; j: _GO, k; k: <x> l:":       "",
		"_main: _MOV, j(3), &l; j: _CLR, y; <x> l:":         "",

		"_SUBROUTINE, f; <y> _CLR, y; <n> _END; _main: _CALL, f; <x>":      "y n x",
		"_SUBROUTINE, f; _GO, $; _END; _main: _CALL, f; <x>":               "",
		"_SUBROUTINE, f; _RETURN; _CLR, x; <x> _END; _main: _CALL, f;":     "",
		"_SUBROUTINE, f; <x> _RETURN; <y> _END; _main: _CALL, f;":          "x",
		"_SUBROUTINE, f; _RETURN; <x> _RETURN; _END; _main: _CALL, f;":     "",
		"_SUBROUTINE, g; _RETURN; <x> _END; " + empty + "_main: _CALL, f;": "",
		empty + "_main: _CALL, f; <x> l: <y> _CALL, f; <n>":                "x y n",
		empty + "_main: _GO, l; _CALL, f; <x> l:":                          "",
	} {
		marked := data + shorthand.ReplaceAllString(source, "_DECLASSIFY, $1;")
		wantSameImage(t, marked, data+shorthand.ReplaceAllString(source, ""))
		if got := marksPassed(&assemble(t, marked).Program); got != want {
			t.Errorf("%s\npasses %q, want %q", source, got, want)
		}
	}
}

func TestMarkIsRecorded(t *testing.T) {
	program := assemble(t, "t: [1, 2, 3]\n_MACRO, _SHOW, v;\n_DECLASSIFY, v;\n_END;\n_main: _SHOW, t;")
	first, _ := program.Find("t(0)")
	m := program.MarkSites[0].Marks[0]
	if m.Addr != first.Addr || m.Words != 3 || m.Line.Number != 3 || m.Call.Number != 5 {
		t.Errorf("got %+v, with t(0) at %d", m, first.Addr)
	}
}

func TestDeclassifyYieldsToMacro(t *testing.T) {
	wantSameImage(t, "x: 1\n_main: _DECLASSIFY, x;\n_MACRO, _DECLASSIFY, v; v, v, v; _END;", "x: 1\n_main: x, x, x;")
}

func TestMarkErrors(t *testing.T) {
	for source, want := range map[string]string{
		"_DECLASSIFY;":        "wrong use of _DECLASSIFY",
		"_DECLASSIFY, x, x;":  "wrong use of _DECLASSIFY",
		"_DECLASSIFY, 5;":     "needs a variable, an element or a list",
		"_DECLASSIFY, &x;":    "needs a variable, an element or a list",
		"_DECLASSIFY, T;":     "needs a variable, an element or a list",
		"_DECLASSIFY, _main;": "_main is a label",
		"_DECLASSIFY, z;":     "z is not declared",
		"_DECLASSIFY, t(2);":  "index 2 is outside t",
		"_DECLASSIFY, x(1);":  "x is one word",
		"_DECLASIFY, x;":      "did you mean _DECLASSIFY?",
		"_REPEAT, 40000; _DECLASSIFY, x; _DECLASSIFY, t; _END;": "limit of 65,536 _DECLASSIFY marks",
	} {
		wantOneProblem(t, "x: 1\nt: [1, 2]\nT = [1, 2]\n_main: "+source, want)
	}
}
