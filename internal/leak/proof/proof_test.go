package proof_test

import (
	"fmt"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/fixtures"
	"slxs/internal/leak/proof"
)

const declarations = `_INCLUDE, "slxs/all";
k: 3  other: 9  i: 0  j: 0  x: 5  y: 7  n: 0
keys: [1, 2, 3, 4]
small: _RESERVE, 16;
flag: 0
nibbles: _TABLE, 256, v, 7 * v % 16;
s: _TABLE, 256, v, v;
after: 0
_ALIGN, 256; aligned: _RESERVE, 256;
`

// The branches at the end depend on any store that leaves its table.
const guards = " 0, flag, 0, g1; _CLR, n; g1: 0, after, 0, g2; _CLR, n; g2: _HALT;"

func assemble(t testing.TB, source string) *slxs.Program {
	result, err := assembler.Assemble("t.slxs", []byte(source), assembler.Options{})
	if err != nil {
		t.Fatal(source, err)
	}
	return &result.Program
}

// check takes secrets as "k:8 keys:4".
func check(t testing.TB, program *slxs.Program, secrets string) *proof.Result {
	options := proof.Options{Limit: 200_000}
	for secret := range strings.FieldsSeq(secrets) {
		name, bits, _ := strings.Cut(secret, ":")
		symbol, err := program.Variable(name)
		if err != nil {
			t.Fatal(err)
		}
		s := proof.Secret{Symbol: symbol, Bits: 8}
		fmt.Sscan(bits, &s.Bits)
		options.Secrets = append(options.Secrets, s)
	}
	result, err := proof.Check(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func summary(result *proof.Result) string {
	words := []string{string(result.Verdict)}
	for _, doubt := range result.Doubts {
		words = append(words, strings.TrimSpace(string(doubt.Reason)+" "+doubt.Secret))
	}
	return strings.Join(words, ", ")
}

const rc4 = `_FOR, n, 64; _CLR, i;
swap: _LOOKUP, x, s, i; _MOV, y, i; _AND, y, 3; _LOOKUP, y, keys, y;
	_ADD, j, x; _ADD, j, y; _AND, j, 255;
	_LOOKUP, y, s, j; _STORE_AT, s, j, x; _STORE_AT, s, i, y;
	_ADD, i, 1; _NEXT, n, swap;
	_ADD, x, y; _AND, x, 255; _LOOKUP, x, s, x; _STORE_AT, aligned, x, 1;`

func TestVerdicts(t *testing.T) {
	const storeAtK = " _STORE_AT, small, k, x;"
	const lessItsEntry = "_LOOKUP, y, s, k; _MOV, i, k; _SUB, i, y; _STORE_AT, small, i, x;"
	const choose = "_SELECT, j, k, small, nibbles; _STORE, j, x;" // flag lies between them
	for _, test := range []struct{ secrets, code, want string }{
		{"k:1", "_AND, k, 1;" + choose + choose, "proven"},
		{"k:17", "_SIGN, k, k;" + choose + choose, "proven"},
		{"k:17", "_SIGN, k, k; _SELECT, j, k, &flag, nibbles; _STORE, j, x;", "unproven, store"},
		{"k:17", "two: [&small(15), &nibbles(0)] _SIGN, k, k; _LOOKUP, j, two, k; _STORE, j, x;", "proven"},

		{"k", "_STORE_AT, s, k, x;", "proven"},
		{"k:9", "_STORE_AT, s, k, x;", "unproven, store"},
		{"k", "_STORE_AT, s(1), k, x;", "unproven, store"},
		{"k", "_MOV, p(1), aligned; _XOR, p(1), k; p: 0, x, 1;", "proven"},
		{"k", "_LOOKUP, x, s, k; _ADD, x, 1; _STORE_AT, s, k, x;", "proven"},
		{"keys", rc4, "proven"},
		{"keys:17", rc4, "proven"},

		{"k:4", storeAtK, "proven"},
		{"k", storeAtK, "unproven, store"},
		{"k", "_SHR, k, 4;" + storeAtK, "proven"},
		{"k:17", "_AND, k, 15;" + storeAtK, "proven"},
		{"k:17", "_AND, k, 31;" + storeAtK, "unproven, store"},
		{"k:16", "_AND16, k, 15;" + storeAtK, "proven"},
		{"k:17 other:17", "_AND, k, 7; _AND, other, 8; _ADD, k, other;" + storeAtK, "proven"},
		{"k other:4", "_AND, k, other;" + storeAtK, "proven"},
		{"k:16", "_UNPACK16, x, y, k; _STORE_AT, s, x, 1; _STORE_AT, s, y, 1;", "proven"},
		{"k", "_ROL8, k, 3; _STORE_AT, s, k, 1;", "proven"},
		{"k:17", "_SIGN, y, k; _SELECT, k, y, 3, 12;" + storeAtK, "proven"},
		{"k", "_LOOKUP, k, nibbles, k;" + storeAtK, "proven"},
		{"k", "_MOV, nibbles(200), 16; _LOOKUP, k, nibbles, k;" + storeAtK, "unproven, store"},
		{"k:17", "_AND, k, 15; _STORE_AT, s, k, k; _AND, k, 3; _LOOKUP, k, s, k;" + storeAtK, "proven"},
		{"k", lessItsEntry, "proven"},
		{"k", lessItsEntry + "_CLR, s(16);" + lessItsEntry, "unproven, store"},
		{"k:17", "_SIGN, y, k; _SHR, k, 16; _SUB, y, k; _STORE_AT, small(0), y, x; 0, small(1), 0, on; _CLR, x; on:",
			"proven"},
		{"k:15", "_ADD, k, 0x4000; _STORE, k, x;", "proven"},
		{"k:15", "_ADD, k, 0x9000; _STORE, k, x;", "unproven, store"},

		{"k:3", storeAtK + "0, small(7), 0, on; _CLR, x; on:", "leak"},
		{"k:3", storeAtK + "0, small(8), 0, on; _CLR, x; on:", "proven"},
		{"k:5 other", "_MOV, flag, other; _MOV, y, other;" + storeAtK + "y, flag, 1, on; _CLR, x; on: _CLR, flag;",
			"unproven, store"},
		{"k", "e: k  _MUL, x, e;", "leak"},
		{"k:5", "e: k  f: e  _STORE_AT, small, f, x;", "unproven, store"},
		{"k:4", "e: k  f: e  _STORE_AT, small, f, x;", "proven"},
		{"k", "_MOV, x, k; spin: 1, y, 0, spin; _JUMP, spin;", "unproven, limit"},

		{"k", "k, k, x; _MOV, y, k;", "unproven, unread k"},
		{"k", "_XOR, k, k;", "unproven, unread k"},
		{"k other", "_MOV, x, k;", "unproven, unread other"},
		{"keys", "_MOV, x, keys(2);", "proven"},
		{"keys(1)", "_MOV, x, keys(2);", "unproven, unread keys(1)"},
	} {
		program := assemble(t, declarations+"_main: _CLR, n; "+test.code+" _CLR, n; "+guards)
		if got := summary(check(t, program, test.secrets)); got != test.want {
			t.Errorf("%s with secrets %s: got %q, want %q", test.code, test.secrets, got, test.want)
		}
	}
}

func TestADoubtNamesTheStoreAndWhatItMayHit(t *testing.T) {
	program := assemble(t, `k: 0  a: [0, 0]  b: 0  x: 0
_main: _MOV, put(1), a; _ADD, put(1), k;
put:   0, a(0), 1;
       _MOV, x, b;
test:  0, x, 0, done; _CLR, k;
done:`)
	d := check(t, program, "k:2").Doubts[0]
	got := fmt.Sprint([]string{
		program.NameOf(d.PC), program.NameOf(d.First), program.NameOf(d.Last), program.NameOf(d.Word),
		program.NameOf(d.Branch.PC), d.Branch.What, program.NameOf(d.Branch.Origin),
	})
	if want := "[put a(0) x b test outcome k]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAStoreThatMayHitZeroIsNotProven(t *testing.T) {
	program := assemble(t, `k: 0  t: [0]  x: 0
_main: _MOV, put(1), t; _SUB, put(1), k;
put:   0, t(0), 1;
       _zero, x, 0, done; _CLR, k;
done:`)
	if got, want := summary(check(t, program, "k")), "unproven, store"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWithoutARecordOfCopies(t *testing.T) {
	for start, want := range map[string]string{"k": "unproven, copy", "3": "unproven, copy", "4": "proven"} {
		program := assemble(t, "k: 3  x: 5  y: 3  e: "+start+" _main: _MOV, y, k; _MUL, x, e;")
		program.Copies = nil
		if got := summary(check(t, program, "k")); got != want {
			t.Errorf("e: %s gives %q, want %q", start, got, want)
		}
	}
}

func TestFixtures(t *testing.T) {
	for _, test := range []struct{ name, secrets, want string }{
		{"aes", "key block", "proven"},
		{"aes", "roundKey", "unproven, unread roundKey"},
		{"aes_masked", "key key_mask block block_mask masks", "proven"},
		{"present", "key block", "proven"},
		{"chacha20", "key nonce counter block", "proven"},
		{"sha256", "block", "proven"},
		{"leaky", "key", "leak"},
	} {
		fixture, _ := fixtures.Find(test.name)
		program, _ := fixture.Assemble()
		if got := summary(check(t, program, test.secrets)); got != test.want {
			t.Errorf("%s with secrets %s: got %q, want %q", test.name, test.secrets, got, test.want)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for name, code := range map[string]string{
		"loads":       "_FOR, n, 20000; on: _LOOKUP, k, s, k; _NEXT, n, on;",
		"rc4":         strings.Replace(rc4, "64", "256", 1) + "_MOV, x, k;",
		"wide stores": "_ADD, k, 0x4000; _FOR, n, 20000; on: _STORE, k, n; _LOAD, x, k; _NEXT, n, on;",
	} {
		program := assemble(b, declarations+"_main: "+code+guards)
		b.Run(name, func(b *testing.B) {
			var cycles uint64
			for b.Loop() {
				cycles += check(b, program, "k:15 keys").Cycles
			}
			b.ReportMetric(float64(b.Elapsed())/float64(cycles), "ns/cycle")
		})
	}
}
