package assembler

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestExpressionsGiveTheirValues(t *testing.T) {
	const head = "N = 22\nT = [5, 6, 7]\nhalf(v) = v / 2\nt: [1, 2]\n"
	for expression, want := range map[string]string{
		"4*4": "16", "16-N": "-6", "2*(1+1)": "4", "0b11": "3", "10 - 3 - 2": "5", "1 + 2 * 3": "7",
		"1 << 2 + 1": "8", "6 & 3 == 2": "1", "1 | 6 ^ 3 & 5": "7", "1 || 1 && 0": "1", "2 && 3": "1",
		"-7 / 2": "-3", "-7 % 2": "-1", "-7 >> 1": "-4", "~0": "-1", "!5": "0", "--5": "5",
		"0 ? 1 : 0 ? 2 : 3": "3", "1 ? 2 * N : 3": "44", "0 && 1 / 0": "0", "1 ? 4 : 1 / 0": "4",
		"'a'": "97", `'\n'`: "10", `'\''`: "39", `'\xff'`: "255", "'é'": "233", `'"'`: "34",
		"(1 << 500) >> 498": "4", "0xffffffff * 0xffffffff % 1000": "25",
		"T(2)": "7", "T(T(0) - 5)": "5", "half(half(N))": "5",
		"_LEN(T)": "3", "_LEN(t)": "2", `_LEN("é\0")`: "3", "&t(1) - &t": "2", "&_main & 3": "0",
	} {
		wantSameImage(t, head+"x: "+expression+"\n_main:", "t: [1, 2]\nx: "+want+"\n_main:")
	}
}

func TestNewSyntaxMeansThePlainOne(t *testing.T) {
	for _, c := range [][2]string{
		{"x: A\nA = B + 1; B = 2\n_main: A, x, B*2;", "x: 3\n_main: 3, x, 4;"},
		{"_main:\nN = 2\n(N + 1), _one, 'a';", "_main: 3, _one, 97;"},
		{"x: 0\n_main: N = 2; (N + 1), x, 'a';", "x: 0\n_main: 3, x, 97;"},
		{"x: 0 _MACRO, _A; x, x, x; _END; _main: _A;", "x: 0\n_main: x, x, x;"},
		{"x: 1 +\n2\n| 4\n_main:", "x: 7\n_main:"},
		{"t: _TABLE, 3, i, i*i;\n_main:", "t: [0, 1, 4]\n_main:"},
		{"F = _TABLE, 5, i, i < 2 ? 1 : F(i-1) + F(i-2);\nt: F\n_main:", "t: [1, 1, 2, 3, 5]\n_main:"},
		{"F = [1, F(0) + 1, _LEN(F)]\nt: F\n_main:", "t: [1, 2, 3]\n_main:"},
		{"f(n) = n ? n * f(n - 1) : 1\nx: f(5)\n_main:", "x: 120\n_main:"},
		{"last(T) = T(_LEN(T) - 1)\nx: last(\"ab\")\n_main:", "x: 98\n_main:"},
		{`s: "a\"\\//"` + "\nt: [1, \"bc\", 0]\n_main:", "s: [97, 34, 92, 47, 47]\nt: [1, 98, 99, 0]\n_main:"},
		{"n: _LEN(r) + _LEN(s)\nr: _RESERVE, 1+1;\ns: \"a\"\n_main:", "n: 3\nr: [0, 0]\ns: [97]\n_main:"},
		{"t: [_LEN(t), 0]\n_main:", "t: [2, 0]\n_main:"},
		{"u: [0, 0]\nt: _TABLE, 2, i, &u(i) + 1;\n_main:", "u: [0, 0]\nt: [7, 8]\n_main:"},
		{"E = &u(0) + 2\nu: [0]\n_main: E - 1, u, &_two + 0;", "u: [0]\n_main: 7, u, &_two;"},
		{"x: 0\n_MACRO, _A, n; H = n >> 16; H, x, n & 1; _END;\n_main: _A, 0x7fff0001;", "x: 0\n_main: 0x7fff, x, 1;"},
		{"_MACRO, _A, T; t: T _END;\n_main: _A, \"a\";", "t: [97]\n_main:"},
		{"t: [1, 2, 3]\n_MACRO, _A, e; _LEN(e), e(1), e; _END;\n_main: _A, t(1);",
			"t: [1, 2, 3]\n_main: 2, t(2), t(1);"},
		{"_main: _REPEAT, 2, i; K = i + 1; K, _one, 0; _END;", "_main: 1, _one, 0; 2, _one, 0;"},
		{"_main: x, x, x, l;\n_IF, N; x: 1 l: _ELSE; x: 2 _END;\nN = 1", "x: 1\n_main: x, x, x, l; l:"},
		{"_IF, 0; _ERROR, \"no\"; _ELSE; _IF, 1; N = 4 _END; _END;\n_IF, N; x: N _main: _END;", "x: 4\n_main:"},
		{"_ASSERT, 1; _ASSERT, &x == 5, \"moved\";\nx: 0\n_main:", "x: 0\n_main:"},
	} {
		wantSameImage(t, c[0], c[1])
	}
}

func TestAStatementMayFollowADeclarationWithNoSemicolon(t *testing.T) {
	for _, next := range []string{"\n-1, x, x;", "\n&x, x, x;", "\n*p: x", " *p: x", " /*\n*/ -1, x, x;"} {
		wantSameImage(t, "_main:\nx: 5"+next, "_main:\nx: 5;"+next)
	}
}

func TestExpressionDirectivesYieldToMacros(t *testing.T) {
	for _, name := range []string{"_IF", "_ASSERT", "_TABLE", "_BINARY", "_LEN", "_CONST"} {
		files := fstest.MapFS{"late": {Data: []byte("_MACRO, " + name + ", v; v, v, v; _END;")}}
		source := "x: 1\n_main: " + name + ", x;\n_INCLUDE, \"late\";"
		result, err := Assemble("t", []byte(source), Options{Includes: files})
		if err != nil || !slices.Equal(result.Image, assemble(t, "x: 1\n_main: x, x, x;").Image) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBinaryFiles(t *testing.T) {
	files := fstest.MapFS{
		"d/b":     {Data: []byte{0xff, 0xfe, 0, '\r', '\n'}},
		"d/empty": {},
		"d/long":  {Data: make([]byte, maxElements+1)},
	}
	try := func(source string) (*Result, error) {
		return Assemble("d/t", []byte(source+"\n_main:"), Options{Includes: files})
	}
	result, err := try(`a: _BINARY, "b"; b: _BINARY, "b", 3; B = _BINARY, "b", 1, 2; c: B`)
	if err != nil {
		t.Fatal(err)
	}
	want := assemble(t, "a: [255, 254, 0, 13, 10]\nb: [13, 10]\nc: [254, 0]\n_main:")
	if !slices.Equal(result.Image, want.Image) || !slices.Equal(result.Included, []string{"d/b"}) {
		t.Errorf("got %v from %q", result.Image, result.Included)
	}
	for operands, want := range map[string]string{
		`"b", 5`: "from 0 to 4", `"b", 1, 5`: "from 1 to 4", `"empty"`: "is empty",
		`"long"`: "limit of 65536", `"no"`: "d/no",
	} {
		if _, err := try("a: _BINARY, " + operands + ";"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", operands, err)
		}
	}
}

func TestOnlyAWordInMemoryIsCut(t *testing.T) {
	if warnings := assemble(t, "K = 0x12345678\nx: K >> 16\n_main:").Warnings; len(warnings) > 0 {
		t.Errorf("got %q", warnings)
	}
	for _, wide := range []string{"1 << 17", "&x << 17", "_TABLE, 1, i, 1 << 17;", "0x1" + strings.Repeat("0", 999)} {
		warnings := assemble(t, "x: "+wide+"\n_main:").Warnings
		if len(warnings) != 1 || !strings.Contains(warnings[0], "it becomes 0x00000") {
			t.Errorf("%.20s gives %q", wide, warnings)
		}
	}
}

func TestExpressionErrors(t *testing.T) {
	const head = "t: [1, 2]\n_main: t, t, t;\n"
	parameters := strings.Repeat("p, ", maxParameters) + "p"
	for _, c := range [][2]string{
		{"t, t(4096*8192 - 4096*4096 + 1), t;", "3:4: index 16777217 is outside t"},
		{"t, t(1 << 64), t;", "3:4: index 18446744073709551616 is outside t"},
		{"x: 1 / 0", "3:8: this divides by zero"},
		{"x: 1 % (&t - &t)", "3:10: this divides by zero"},
		{"x: 1 << -1", "3:9: this shifts by -1"},
		{"x: 1 >> 1000000", "3:9: this shifts by 1000000"},
		{"x: 1 << 512", "3:9: this overflows"},
		{"x: 0 * 1" + strings.Repeat("0", 200), "3:8: this overflows"},
		{"A = B\nB = A + 1", "4:5: A is defined in terms of itself"},
		{"T = _TABLE, 2, i, T(i);", "3:19: T(0) is not worked out yet"},
		{"T = [1]\nx: T(1)", "4:4: index 1 is outside T"},
		{"T = [1]\nx: T + 1", "4:4: expected a number, found a table"},
		{"T = [1]\nT, t, t;", "4:1: expected a name or a number, found a table"},
		{"T = [_LEN(u)]\nu: T", "4:1: u is defined in terms of its own length"},
		{"r: _RESERVE, _LEN(r);", "3:1: r is defined in terms of its own length"},
		{"x: _LEN(_main)", "3:9: _main is a label, which has no length"},
		{"N = 1\nx: N(0)", "4:4: N is one number"},
		{"N = 1\nx: &N", "4:5: N is a constant, which has no address"},
		{"f(a, b) = a\nx: f(1)", "4:4: f takes 2 values"},
		{"f(a, a) = a", "3:6: a is declared twice"},
		{"x: t(0) + 1", "3:4: this must be a number known when assembling"},
		{"x: t(0, 1)", "3:9: t takes one index"},
		{"_REPEAT, &t; _END;", "3:11: this must be a number known when assembling, and it depends on an address"},
		{"_IF, &t; _END;", "3:7: this must be a number known when assembling, and it depends on an address"},
		{"_ASSERT, 1 > 2;", "3:1: this assertion does not hold"},
		{`_ASSERT, &t == 0, "t \"moved\"";`, `3:1: t "moved"`},
		{"x: (1 + 2", "3:10: expected ')'"},
		{"x: 1 ? 2", "3:9: expected ':'"},
		{"x: 1 + ;", "3:8: expected a name or a number"},
		{"N =\nM = 1", "3:4: expected a value after '='"},
		{"x: 0b12", "3:4: 0b12 is not a number"},
		{"x: 'ab'", "3:4: single quotes hold one character"},
		{`x: "\q"`, "3:4: this string has a wrong escape"},
		{`x: "open`, "3:4: this quote is not closed"},
		{`x: ""`, "3:4: this string is empty"},
		{"_TABLE, 1, i, i;", "3:1: wrong use of _TABLE"},
		{"_MACRO, _A, " + parameters + "; _END;", "3:205: _A has 65 parameters, and the limit is 64"},

		{"x: _TABLE, 65537, i, 0;", "3:12: this number must be from 1 to 65536"},
		{`x: "` + strings.Repeat("a", maxElements+1) + `"`, "3:4: this table is longer than the limit"},
		{"x: " + strings.Repeat("(", 100), "3:69: this expression nests deeper than the limit"},
		{"x: " + strings.Repeat("~", 100), "3:69: this expression nests deeper than the limit"},
		{"t, t(" + strings.Repeat("0+", 40_000) + "0), t;", "3:4: this expression is longer than the limit"},
		{"f(n) = f(n + 1)\nx: f(0)", "3:8: constants use each other deeper than the limit"},
		{"f(n) = " + strings.Repeat("~", 60) + "f(n)\nx: f(0)", "3:43: with the constants that it uses, this nests"},
		{"_REPEAT, 999; S = \"" + strings.Repeat("a", 60_000) + "\" _END;", "3:19: the expressions take more than"},
	} {
		got := errorOf(head + c[0])
		errors := strings.Count("\n"+got, "\nt:") - strings.Count(got, ": note: ")
		if !strings.HasPrefix(got, "t:"+c[1]) || errors != 1 {
			t.Errorf("%.60q gives %d errors:\n%s", c[0], errors, got)
		}
	}
}

func FuzzExpression(f *testing.F) {
	f.Add("1 + 2 * (3 << N) - ~T(1) % 'a'")
	f.Add(`_LEN("a\x41") > 1 && &t(1) ? f(3, T) : !0b1`)
	f.Add("_TABLE, 4, i, i ? X(i - 1) + &_main : _LEN(x);")
	f.Fuzz(func(t *testing.T, expression string) {
		const head = "N = 5\nT = [1, 2]\nf(n, U) = n ? f(n - 1, U) : U(0)\nt: [3, 4]\n_main:\nx: X\nX = "
		_, err := Assemble("t", []byte(head+expression), Options{Includes: fstest.MapFS{}})
		if err != nil && !strings.HasPrefix(err.Error(), "t:") {
			t.Fatalf("an error with no place: %v", err)
		}
	})
}

// complaints returns the errors of a source, or else its warnings.
func complaints(source string) string {
	result, err := Assemble("t", []byte("x: 0\n_main: x,x,x;\n"+source), Options{})
	if err != nil {
		return err.Error()
	}
	return strings.Join(result.Warnings, "\n")
}

// checkComplaints takes sources and a part of what each must cause. "" means no complaint.
func checkComplaints(t *testing.T, cases map[string]string) {
	t.Helper()
	for source, want := range cases {
		if got := complaints(source); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: want %q, got:\n%s", source, want, got)
		}
	}
}

func TestNoBranchIsChosenWronglyInSilence(t *testing.T) {
	checkComplaints(t, map[string]string{
		"_IF, 0; _ELSEIF, 1; _END;":                          "t:3:9: there is no macro _ELSEIF",
		"_IF, 1; _ELIF, 1; _END;":                            "a new _IF inside it",
		"_IFLITERAL, x; _ELSIF, 1; _END;":                    "warning: _ELSIF starts no new branch",
		"_IF, 0; _ELIF; _END; _MACRO, _ELIF; _END;":          "",
		"_IFSAME, 0x100000001, 0x200000001; _END;":           "warning: these numbers differ",
		"_IFSAME, 1, 0x20001; _END;":                         "warning: these numbers differ",
		"_IFSAME, 1 << 40, 1 << 40; _END;":                   "",
		"_IFSAME, -1, 0x1ffff; _ELSE; _ERROR, \"no\"; _END;": "",
	})
}

const withConstants = `ROUNDS = 4
twice(n) = 2 * n
y: ROUNDS
_SUBROUTINE, mix;
STEP = 1
x: STEP
_END;
_main:`

func TestOverrides(t *testing.T) {
	result, err := AssembleWith("t", []byte(withConstants), Options{}, []string{"ROUNDS=twice(3)", "mix.STEP=7"})
	if err != nil {
		t.Fatal(err)
	}
	want := assemble(t, "y: 6\n_SUBROUTINE, mix; x: 7; _END; _main:").Image
	if !slices.Equal(result.Image, want) {
		t.Errorf("got %v, want %v", result.Image, want)
	}
	if want := []string{"ROUNDS", "mix.STEP"}; !slices.Equal(result.Constants, want) {
		t.Errorf("got the constants %q, want %q", result.Constants, want)
	}
}

func TestUnknownOverridesGetAdviceThatWorks(t *testing.T) {
	for name, want := range map[string]string{
		"ROUND":     "did you mean ROUNDS?",
		"STEP":      "did you mean mix.STEP?",
		"mix.STEPS": "did you mean mix.STEP?",
		"y":         "y is a variable in memory",
		"mix.x":     "mix.x is a variable in memory",
		"WIDTH":     `declare it there with a default, as "WIDTH = 0"`,
		"mix.WIDTH": `declare it in mix with a default, as "WIDTH = 0"`,
		"y.WIDTH":   "must be that of a subroutine",
	} {
		_, err := AssembleWith("t", []byte(withConstants), Options{}, []string{name + "=1"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
