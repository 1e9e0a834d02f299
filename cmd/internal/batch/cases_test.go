//go:build unix

package batch_test

import (
	"crypto/aes"
	"iter"
	"math/rand/v2"
	"reflect"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/cmd/internal/batch"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/fixtures"
	"slxs/refsim"
)

// A workload is a program and its cases.
type workload struct {
	image     slxs.Image
	cases     []batch.Case
	maxCycles uint64
	anyClocks bool
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (w workload) all() iter.Seq2[batch.Case, error] {
	return func(yield func(batch.Case, error) bool) {
		for _, c := range w.cases {
			if !yield(c, nil) {
				return
			}
		}
	}
}

func (w workload) batch(results *[]batch.Result) batch.Batch {
	report := func(result batch.Result) error {
		*results = append(*results, result)
		return nil
	}
	return batch.Batch{Image: w.image, Cases: w.all(), Report: report, MaxCycles: w.maxCycles, AnyClocks: w.anyClocks}
}

func (w workload) onBoard(t testing.TB, client *board.Board) (results []batch.Result) {
	t.Helper()
	must(t, w.batch(&results).OnBoard(t.Context(), verdict.OnPort(target.Choice{}, client)))
	return results
}

// check holds the results against a fresh load of each case, and returns the numbers of those with a mismatch.
func (w workload) check(t testing.TB, results []batch.Result) (mismatched []int) {
	t.Helper()
	if len(results) != len(w.cases) {
		t.Fatalf("got %d results, want %d", len(results), len(w.cases))
	}
	for i, c := range w.cases {
		m := refsim.New(c.Image(w.image))
		_, err := m.Run(t.Context(), w.maxCycles)
		must(t, err)
		want := batch.Result{Case: c, Cycles: m.Cycles, Halted: m.Halted(), Fault: results[i].Fault}
		for _, r := range c.Outputs {
			want.Outputs = append(want.Outputs, m.Mem[r.Start:r.End])
		}
		if !reflect.DeepEqual(results[i], want) {
			t.Fatalf("case %d: got %+v, want %+v", i, results[i], want)
		}
		if want.Fault != nil {
			mismatched = append(mismatched, i)
		}
	}
	return mismatched
}

func (w workload) mustPass(t testing.TB, results []batch.Result) {
	t.Helper()
	if mismatched := w.check(t, results); len(mismatched) > 0 {
		t.Fatalf("cases %v differ: %s", mismatched, results[mismatched[0]].Fault.Result.Summary())
	}
}

// randomWorkload is a program whose operands point into itself, so that it rewrites its own instructions.
func randomWorkload(seed uint64, cases int) workload {
	const words = 48
	random := rand.New(rand.NewPCG(seed, 0))
	w := workload{maxCycles: random.Uint64N(40)}
	for pc := 0; pc < words; pc += slxs.RowWords {
		a, b, c := random.IntN(words), random.IntN(words), random.IntN(words)
		target := slxs.RowWords * random.IntN(words/slxs.RowWords)
		if random.IntN(2) == 0 {
			a = b
		}
		if random.IntN(4) == 0 {
			target = pc
		}
		w.image = append(w.image, slxs.Word(a), slxs.Word(b), slxs.Word(c), slxs.Word(target))
	}
	for range cases {
		var c batch.Case
		for range random.IntN(4) {
			value := slxs.Word(random.IntN(words))
			c.Inputs = append(c.Inputs, batch.Input{Addr: slxs.Addr(random.IntN(words + 8)), Words: []slxs.Word{value}})
		}
		for range random.IntN(3) {
			start := random.IntN(words)
			c.Outputs = append(c.Outputs, board.Range{Start: start, End: start + random.IntN(12)})
		}
		w.cases = append(w.cases, c)
	}
	return w
}

// aesWorkload has a random key and block for each case.
func aesWorkload(t testing.TB, cases int) workload {
	fixture, _ := fixtures.Find("aes")
	program, err := fixture.Assemble()
	must(t, err)
	key, block := address(t, program, "key"), address(t, program, "block")
	random := rand.New(rand.NewPCG(1, 0))
	randomBlock := func() (words []slxs.Word) {
		for range aes.BlockSize {
			words = append(words, slxs.Word(random.IntN(256)))
		}
		return words
	}
	w := workload{image: program.Image, maxCycles: 1_000_000}
	for range cases {
		w.cases = append(w.cases, batch.Case{
			Inputs:  []batch.Input{{Addr: key, Words: randomBlock()}, {Addr: block, Words: randomBlock()}},
			Outputs: []board.Range{{Start: int(block), End: int(block) + aes.BlockSize}},
		})
	}
	return w
}

func address(t testing.TB, program *slxs.Program, name string) slxs.Addr {
	t.Helper()
	variable, err := program.Variable(name)
	must(t, err)
	first, _ := variable.Words()
	return first
}
