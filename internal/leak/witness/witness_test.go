package witness

import (
	"context"
	"errors"
	"slices"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/refsim"
)

// searchOf assembles a program whose secret is key.
func searchOf(t *testing.T, bits int, source string) Search {
	t.Helper()
	result, err := assembler.Assemble("test.slxs", []byte(`_INCLUDE, "slxs/control";`+source), assembler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	search := Search{Program: &result.Program, Limit: 10_000, Horizon: 10_000, Work: 16_000_000}
	key, _ := result.Find("key")
	first, count := key.Words()
	for i := range count {
		search.Secret = append(search.Secret, Word{Addr: first + slxs.Addr(i), Bits: bits})
	}
	return search
}

func addrOf(search Search, label string) slxs.Addr {
	symbol, _ := search.Program.Find(label)
	return symbol.Addr
}

// find searches, and holds what a witness states against fresh machines.
func find(t *testing.T, search Search) *Result {
	t.Helper()
	result, err := search.Do(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if result.Witness == nil {
		return result
	}
	for _, run := range result.Witness.Runs {
		machine := refsim.New(search.Program.Image)
		for i, word := range search.Secret {
			machine.Mem[word.Addr] = run.Values[i]
		}
		machine.Run(t.Context(), result.Witness.Cycle-1)
		if machine.PC != result.Witness.PC {
			t.Errorf("%v is at %#x when it should part, want %#x", run.Values, machine.PC, result.Witness.PC)
		}
		halted, _ := machine.Run(t.Context(), search.Limit)
		if halted != run.Halted || machine.Cycles != run.Cycles {
			t.Errorf("got %+v, but it takes %d cycles, and halted is %v", run, machine.Cycles, halted)
		}
	}
	return result
}

func TestFindsTheOneValueThatDiffers(t *testing.T) {
	// The value is no edge, and does not stand in the program.
	pair := find(t, searchOf(t, 16, `key: 0
		_main: 20000, key, _zero; 21234, key, _zero; _XOR, key, 1;
		       _MOV, t, 0; _SUB, t, key; _OR, t, key; _SIGN, key, t;
		       _zero, key, _zero, done; _CLR, key;
		done:
		t: 0
		_INCLUDE, "slxs/logic";`)).Witness
	if pair == nil || pair.Runs[1].Values[0] != 41235 {
		t.Errorf("got %+v, want a run with 41235", pair)
	}
}

func TestPrefersCountsThatDiffer(t *testing.T) {
	// Against the given 5, a key of 0 parts with an equal count, 255 never halts, and 1 takes longer.
	search := searchOf(t, 8, `key: 5
		_main: _zero, key, _zero, zero;
		one:   1, key, _zero, slow;
		       200, key, _zero, done;
		spin:  _CLR, key; _JUMP, spin;
		zero:  _CLR, key; _JUMP, done;
		slow:  _CLR, key; _CLR, key; _CLR, key;
		done:`)
	pair := find(t, search).Witness
	if worthOf(pair) != differentCounts || pair.PC != addrOf(search, "one") {
		t.Errorf("got %+v, want different counts from the second branch", pair)
	}
}

func TestSeeksAPairForEachBranch(t *testing.T) {
	search := searchOf(t, 8, `key: [1, 1, 1]
		_main: _zero, key(0), _zero, b; _CLR, key(0);
		b:     300, key(1), _zero, c; _CLR, key(0);
		c:     250, key(2), _zero, done; _CLR, key(0);
		done:`)
	search.Branches = []slxs.Addr{addrOf(search, "_main"), addrOf(search, "b"), addrOf(search, "c")}
	parted := find(t, search).PartedAt
	for i, want := range []bool{true, false, true} {
		if parted[search.Branches[i]] != want {
			t.Errorf("branch %d: got %v, want %v", i, !want, want)
		}
	}
}

func TestHaltingIsPartOfThePath(t *testing.T) {
	// The instruction jumps to itself for every key, and halts once it has shifted all bits out.
	// With a limit of 1, the runs part just as they reach it.
	search := searchOf(t, 2, "key: 0\n_main: key, key, key, _main, _SH;")
	for _, search.Limit = range []uint64{1, 100} {
		if find(t, search).Witness == nil {
			t.Errorf("got no witness within %d cycles", search.Limit)
		}
	}
}

func TestEachRunStartsAfresh(t *testing.T) {
	result := find(t, searchOf(t, 5, `key: [3, 4]
		n: 3
		_main: _ADD, key(0), key(1); 1, n, _zero, done; _JUMP, _main;
		done:`))
	if result.Witness != nil || !result.Complete || result.Tried != 1<<10 {
		t.Errorf("got %+v, want all 1,024 values and no witness", result)
	}
}

func TestDeclassifiedValuesExcuseOnlyWhatFollows(t *testing.T) {
	const branch = "_zero, key(0), _zero, next; _CLR, key(0); next: _CLR, key(1);"
	for code, wantWitness := range map[string]bool{
		"_DECLASSIFY, key(0);" + branch:                    false,
		"_DECLASSIFY, key;" + branch:                       false,
		"_DECLASSIFY, key(1);" + branch:                    true,
		branch + "_DECLASSIFY, key; _CLR, key(1);":         true,
		"_JUMP, over; _DECLASSIFY, key(0); over:" + branch: true,
	} {
		result := find(t, searchOf(t, 3, "key: [1, 1]\n_main: _zero, _zero, _zero;"+code))
		if got := result.Witness != nil; got != wantWitness {
			t.Errorf("%s: got %+v, want a witness: %v", code, result.Witness, wantWitness)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	search := searchOf(t, 8, "key: 0\n_main: 1, key, _zero; _JUMP, _main;")
	for work, want := range map[uint64]int{0: leastTried, 10 * 2 * search.Limit: 11} {
		search.Work = work
		if result := find(t, search); result.Tried != want || result.Complete {
			t.Errorf("with %d cycles: got %+v, want %d tried", work, result, want)
		}
	}
}

func TestHorizonEndsAComparisonButNoRun(t *testing.T) {
	search := searchOf(t, 1, `key: 0
		n: 50
		_main: 1, n, _zero, last; _JUMP, _main;
		last:  _zero, key, _zero, done; _CLR, key;
		done:`)
	search.Horizon = 50
	if result := find(t, search); result.Witness != nil || result.CutAt != 50 {
		t.Errorf("got %+v, want it cut at 50", result)
	}
	search.Horizon = 101
	if result := find(t, search); worthOf(result.Witness) != differentCounts || result.CutAt != 0 {
		t.Errorf("got %+v, want a witness", result)
	}
}

func TestInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := searchOf(t, 8, "key: 0\n_main: _CLR, key;").Do(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestCandidatesAreInRangeAndHaveEdgesAndBits(t *testing.T) {
	secret := []Word{{Addr: 0, Bits: 17}, {Addr: 1, Bits: 3}}
	seen := map[[2]slxs.Word]bool{}
	for candidate := range newValues(slxs.Image{9, 5, 0x1ffff, 0}, secret).candidates {
		pair := [2]slxs.Word(candidate)
		if seen[pair] || pair[0] > slxs.WordMask || pair[1] > 7 {
			t.Fatalf("%v is repeated or out of range", pair)
		}
		seen[pair] = true
	}
	wanted := [][2]slxs.Word{{9, 5}, {0, 0}, {0x1ffff, 7}, {0xffff, 5}, {9, 0}, {9 ^ 0x400, 5}, {0x400, 0}}
	if i := slices.IndexFunc(wanted, func(pair [2]slxs.Word) bool { return !seen[pair] }); i >= 0 {
		t.Errorf("%v is missing", wanted[i])
	}
}
