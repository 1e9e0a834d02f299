package library_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/refsim"
	"slxs/refsim/leak"
)

// The rig's list w holds the operands. Its last word becomes 1 unless the code jumps to "there".
const (
	rigWords  = 33
	fellIndex = rigWords - 1
)

func assemble(code string) (*assembler.Result, error) {
	source := "_INCLUDE, \"slxs/all\";\nw: _RESERVE, 33;\n_main:\n" + code + ";\n_MOV, w(32), 1;\nthere:\n"
	return assembler.Assemble("rig.slxs", []byte(source), assembler.Options{})
}

// A rig runs a piece of code again and again, on the memory that its last run left.
type rig struct {
	t       *testing.T
	code    string
	program *slxs.Program
	machine *refsim.Machine
	w       slxs.Symbol
	random  *rand.Rand
}

func newRig(t *testing.T, code string) *rig {
	t.Helper()
	result, err := assemble(code)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Warnings) > 0 {
		t.Errorf("%s: %q", code, result.Warnings)
	}
	w, _ := result.Find("w")
	random := rand.New(rand.NewPCG(16, 32))
	return &rig{t: t, code: code, program: &result.Program, machine: refsim.New(result.Image), w: w, random: random}
}

func (r *rig) address(index int) slxs.Word {
	first, _ := r.w.Words()
	return slxs.Word(first) + slxs.Word(index)
}

// noise returns random contents for w.
func (r *rig) noise() []slxs.Word {
	words := make([]slxs.Word, rigWords)
	for i := range fellIndex {
		words[i] = slxs.Word(r.random.Uint32N(1 << 17))
	}
	return words
}

// check runs the code on the words, compares w with want, and returns the code's cycles.
func (r *rig) check(words, want []slxs.Word) (cycles int) {
	r.t.Helper()
	r.scrambleScratch()
	copy(r.machine.Mem[r.address(0):], words)
	r.machine.PC, r.machine.Cycles = 0, 0
	if halted, _ := r.machine.Run(r.t.Context(), 1<<20); !halted {
		r.t.Fatalf("%s does not halt on %x", r.code, words)
	}
	if got := r.w.In(&r.machine.Mem); !slices.Equal(got, want) {
		r.t.Fatalf("%s\n  on %x\n got %x\nwant %x", r.code, words, got, want)
	}
	return int(r.machine.Cycles) - 1 - int(want[fellIndex]) // without row 0 and the rig's own move
}

func isScratch(symbol slxs.Symbol) bool {
	return strings.HasPrefix(symbol.Name, "__") && symbol.Kind != slxs.Label && symbol.Name != "__atTop"
}

func (r *rig) scrambleScratch() {
	for _, symbol := range r.program.Names {
		if isScratch(symbol) {
			first, count := symbol.Words()
			for i := range slxs.Addr(count) {
				r.machine.Mem[first+i] = slxs.Word(r.random.Uint32N(1 << 17))
			}
		}
	}
}

// checkNothingElseChanged allows changes only to w, scratch words and the code between _main and there.
func (r *rig) checkNothingElseChanged() {
	r.t.Helper()
	want := refsim.New(r.program.Image).Mem
	allow := func(first, count int) { copy(want[first:first+count], r.machine.Mem[first:]) }
	for _, symbol := range r.program.Names {
		if first, count := symbol.Words(); isScratch(symbol) || symbol.Name == "w" {
			allow(int(first), count)
		}
	}
	start, _ := r.program.Find("_main")
	end, _ := r.program.Find("there")
	allow(int(start.Addr), int(end.Addr-start.Addr)-slxs.RowWords)
	if want == r.machine.Mem {
		return
	}
	for addr := range want {
		if want[addr] != r.machine.Mem[addr] {
			r.t.Fatalf("%s changes %s", r.code, r.program.NameOf(slxs.Addr(addr)))
		}
	}
}

// What secret operands reach, from the best to the worst, in the words of docs/guide/library.md.
var reaches = []string{"nothing", "a read address", "a written address", "a branch"}

// reach asks the leak checker, with w secret, and returns an index of reaches.
func (r *rig) reach(words []slxs.Word) int {
	program := slxs.Program{Image: slices.Clone(r.program.Image), Symbols: r.program.Symbols}
	copy(program.Image[r.address(0):], words)
	report, err := leak.Find(r.t.Context(), &program, []slxs.Symbol{r.w}, 1000)
	if err != nil || !report.Halted {
		r.t.Fatalf("%s: the leak checker did not finish: %v", r.code, err)
	}
	worst := "nothing"
	if len(report.Addresses) > 0 {
		worst = "a read address"
	}
	for _, finding := range report.Addresses {
		if r.machine.Mem[finding.PC+1] != program.Image[finding.PC+1] {
			worst = "a written address"
		}
	}
	if len(report.Branches) > 0 {
		worst = "a branch"
	}
	return slices.Index(reaches, worst)
}
