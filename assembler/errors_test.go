package assembler

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"slxs/internal/diag"
)

func errorOf(source string) string {
	if _, err := Assemble("t", []byte(source), Options{}); err != nil {
		return err.Error()
	}
	return ""
}

// Each source gives exactly one error: its place, its cause and its fix.
func TestErrors(t *testing.T) {
	const head = "Z: 0\nt: [1, 2]\n_main: Z,Z,Z;\n"
	for _, c := range [][3]string{
		{"loop,Z,Z,Z,loop;", "4:5: expected ':' after a label", `write "loop: Z,Z,Z,loop;"`},
		{"Z,Z,Z,SH;", "4:7: the shift flag", `write "_SH"`},
		{"Z,Z,Z,_main,SH;", "4:13: the shift flag", `write "_SH"`},
		{"M: 1FFFF\nM,Z,Z;", "4:4: 1FFFF is not a number", `write "0x1FFFF"`},
		{"M: FFFF", "4:4: FFFF is not declared", `write "0xFFFF"`},
		{"Z, Z, Z // note\nZ,Z,Z;", "4:8: expected ';'", `write "Z, Z, Z;"`},
		{"_CLR,Z", "4:7: expected ';'", `write "_CLR,Z;"`},
		{"res = 0\nZ,res,Z;", "5:3: a literal cannot be written to", "use a variable"},
		{"counter: 0\nZ,conuter,Z;", "5:3: conuter is not declared", "did you mean counter?"},
		{"z,Z,Z;", "4:1: z is not declared", "did you mean Z?"},
		{"_MUV,Z,Z;", "4:1: there is no macro _MUV", "did you mean _M"},
		{"MOV,Z,Z;", "4:1: MOV is not declared", "the macro _MOV"},
		{"_ADD,Z;", "4:1: _ADD takes 2 operands", `write "_ADD, x, y;"`},
		{"Z,5,Z;", "4:3: a literal cannot be written to", "use a variable"},
		{"_MUL,5,Z;", "4:6: a literal cannot be written to", "use a variable"},
		{"_DIV,t(1),t(1);", "4:1: _DIV needs two different words", ""},
		{"Z,Z,Z,Z;", "4:7: cannot jump to Z, which is a variable", "use a label"},
		{"Z,Z,Z,8;", "4:7: a literal cannot be the target", "use a label"},
		{"$,Z,Z;", "4:1: expected a declaration or an instruction", ""},
		{"Z,Z,$;", "4:5: '$' can only be the target", ""},
		{"Z,t(2),Z;", "4:3: index 2 is outside t", "t(0) to t(1)"},
		{"Z,Z(0),Z;", "4:3: Z is one word", ""},
		{"Z,t(Z),Z;", "4:5: this must be a number", "_LOOKUP"},
		{"l: _ADD,Z,Z;\nZ,l(1),Z;", "5:3: l labels a macro call", ""},
		{"Z: 1", "4:1: Z is declared twice", "t:1:1: note: the first is here"},
		{"_mine: 1", "4:1: names that start with '_'", `write "mine"`},
		{"_zero: 1", "4:1: _zero always holds 0", ""},
		{"Z,Z,__t;", "4:5: __t is not declared", ""},
		{"a: b\nb: a", "4:4: this value is defined in terms of itself", ""},
		{"Z,Z;", "4:1: an instruction has 3 or 4 operands", ""},
		{"u: [1 2,\n3]", "4:7: expected ',' or ']'", ""},
		{"u: []", "4:5: expected a name or a number", ""},
		{"*p: 5", "4:5: a pointer needs the name", ""},
		{"/* open", "4:1: this comment never ends", "*/"},
		{"_REPEAT,2;", "4:1: this _REPEAT never ends", "_END;"},
		{"_END;", "4:1: _END has no block", ""},
		{"_ALIGN,4;", "4:1: no variable or list follows", ""},
		{"u: _RESERVE,0;", "4:13: this number must be from 1", ""},
		{"_MACRO,swap; _END;", "4:8: a macro's name", `write "_SWAP"`},
		{"_MACRO,_MOV; _END;", "4:8: _MOV is built in", ""},
		{"_MACRO,_A; _B; _END;\n_MACRO,_B; _A; _END;\n_A;", "5:12: _A calls itself", "t:6:1: note: in this call of _A"},
		{"_MACRO,_A,x;\nx,x,x;\n_END;\n_A,7;", "5:3: a literal cannot be written to",
			"t:7:1: note: in this call of _A"},
		{"_MACRO,_A; nope,Z,Z; _END;\n_A;\n_A;", "4:12: nope is not declared", "t:5:1: note: in this call of _A"},
		{`_INCLUDE,"missing";`, "4:10: cannot read missing", ""},
		{`_INCLUDE,".";`, "4:10: cannot include .: it is not a plain file", ""},
		{"é \x1b[2J", "4:1: expected a declaration", "é \ufffd[2J"},
	} {
		got := errorOf(head + c[0])
		errors := strings.Count("\n"+got, "\nt:") - strings.Count(got, ": note: ")
		if !strings.HasPrefix(got, "t:"+c[1]) || !strings.Contains(got, c[2]) || errors != 1 {
			t.Errorf("%q gives %d errors:\n%s", c[0], errors, got)
		}
	}
}

func TestAllErrorsComeSortedWithCarets(t *testing.T) {
	want := `t:2:1: the program has no _main
    main: x, y, x;
    ^ write "_main"
t:2:10: y is not declared
    main: x, y, x;
             ^ declare it, as "y: 0" or as a label
t:3:9: expected ';', found the end of the line
    x, x, x
           ^ write "x, x, x;"`
	if got := errorOf("x: 1\nmain: x, y, x;\n\tx, x, x"); got != want {
		t.Errorf("got:\n%s", got)
	}
}

func TestErrorGivesPositionsInOrder(t *testing.T) {
	files := fstest.MapFS{"lib": {Data: []byte("\n_ERROR, \"no\";")}}
	source := "_main: /* é */ _CLR, y;\n_INCLUDE, \"lib\";\nx: 1FF"
	_, err := Assemble("t", []byte(source), Options{Includes: files})
	var failure *Error
	var list *diag.List
	if !errors.As(err, &failure) || !errors.As(err, &list) {
		t.Fatalf("got %T, want an *Error that wraps a *diag.List", err)
	}
	want := []Problem{
		{File: "lib", Line: 2, Column: 1, Message: "no"},
		{File: "t", Line: 1, Column: 22, Message: "y is not declared", Hint: `declare it, as "y: 0" or as a label`},
		{File: "t", Line: 3, Column: 4, Message: "1FF is not a number", Hint: `write "0x1FF" for hexadecimal`},
	}
	if !slices.Equal(failure.Problems, want) {
		t.Errorf("\n got %+v\nwant %+v", failure.Problems, want)
	}
}

func TestHintsLeadToWhatWorks(t *testing.T) {
	checkComplaints(t, map[string]string{
		"y: $ff":                          `write "0xff"`,
		"_MOV, x, $10;":                   `write "0x10"`,
		"y: %1010":                        `write "0b1010"`,
		"y: 0xffff_ffff":                  "without '_'",
		"_ADD, x, #5;":                    "a literal needs no '#'",
		"_ADD x, 5;":                      "a ',' follows the macro's name",
		"y: .word 5":                      listHint,
		"#d8 5":                           listHint,
		`.include "a"`:                    "write _INCLUDE",
		"#const N = 3":                    constantHint,
		"N equ 3":                         constantHint,
		"N := 3":                          constantHint,
		"_CONST, N, 3;":                   constantHint,
		"_IFDEF, N;":                      definedHint,
		"@loop: x,x,x;":                   "a label needs no prefix",
		"; a note":                        commentHint,
		"y: 1 ; a note":                   commentHint,
		"y: 1 # a note":                   commentHint,
		"y: <0x1234":                      "n & 0xff",
		"T = [1]\ny: T[0]":                "an index stands in parentheses",
		"_MOV, x, [1, 2];":                "give the table a name",
		"_IF, 1 = 1; _END;":               "write ==",
		"t: [1]\ny: len(t)":               "did you mean _LEN?",
		"_REPEAT, ROUNDS; _END;":          `"ROUNDS = 0"`,
		"N = 3\n - 1\n":                   "a '-' at the start of a line",
		"N = 3\n & 1\n":                   "a '&' at the start of a line",
		"N = 3\n & N;\n":                  "a '&' at the start of a line",
		"N = 3\n-1\n,x,x;":                "",
		"N = 1\nM = N\n(1),x,x;":          wrappedIndexHint,
		"t: [1]\ny: t\n(0),x,x;":          wrappedIndexHint,
		"t: [1]\ny: t;\n(0),x,x;":         "",
		"_MACRO,_M,n; y: n+1 _END; _M,x;": "x is in memory",
	})
}
