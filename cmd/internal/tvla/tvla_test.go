package tvla

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/internal/testkit/tooltest"
)

type deaf struct{}

func (deaf) Warn(error)                      {}
func (deaf) Step(string)                     {}
func (deaf) Progress(string, uint64, uint64) {}

// testOf varies the bytes of a program's variable. Its mask, if it has one, is named too.
func testOf(t testing.TB, source, varied, mask string, traces int) Test {
	tooltest.Need(t, "verilator")
	path := filepath.Join(tooltest.Workspace(t, map[string][]byte{"p.slxs": []byte(source)}), "p.slxs")
	p, err := load.Source(path, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	find := func(name string) slxs.Symbol {
		symbol, err := p.Variable(name)
		if err != nil {
			t.Fatal(err)
		}
		return symbol
	}
	input := Input{Symbol: find(varied), Bits: 8}
	e := Experiment{Program: &p.Program, Vary: []Input{input}, MaxCycles: 1e6, Seed: 1}
	if mask != "" {
		e.Shares = []Share{{Input: input, Mask: find(mask)}}
	}
	return Test{Experiment: e, Traces: traces}
}

// plainWelch is the textbook's formula, in two passes.
func plainWelch(groups [2][]float64) float64 {
	var mean, variance [2]float64
	for g, numbers := range groups {
		for _, x := range numbers {
			mean[g] += x / float64(len(numbers))
		}
		for _, x := range numbers {
			variance[g] += (x - mean[g]) * (x - mean[g]) / float64(len(numbers)-1)
		}
	}
	return (mean[0] - mean[1]) / math.Sqrt(variance[0]/float64(len(groups[0]))+variance[1]/float64(len(groups[1])))
}

func readArray(t *testing.T, path, wantHeader string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	end := 10 + int(binary.LittleEndian.Uint16(data[8:]))
	if header := string(data[10:end]); !strings.HasPrefix(header, wantHeader) || end%64 != 0 {
		t.Fatalf("%s: got the header %q, want %q up to a multiple of 64 bytes", path, header, wantHeader)
	}
	return data[end:]
}

// The bench sums as it goes. The saved traces take another way, and must give the same t.
func TestTheSavedTracesGiveTheSameT(t *testing.T) {
	const traces = 1001
	test := testOf(t, "x: 0x35\ny: 0\n_main: _MOV, y, x;\n_ADD, y, x;\n_XOR, y, x;", "x", "", traces)
	var err error
	if test.Recorder, err = NewRecorder(); err != nil {
		t.Fatal(err)
	}
	defer test.Recorder.Close()
	result, err := test.Do(t.Context(), deaf{})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := test.Recorder.Save(dir, "<title>", result); err != nil {
		t.Fatal(err)
	}
	const header = "{'descr': '%s', 'fortran_order': False, 'shape': (%d,%s), }"
	clocks := fmt.Sprint(" ", result.Clocks)
	power := readArray(t, filepath.Join(dir, TracesFile), fmt.Sprintf(header, "<i2", traces, clocks))
	groups := readArray(t, filepath.Join(dir, GroupsFile), fmt.Sprintf(header, "<u2", traces, ""))
	inputs := readArray(t, filepath.Join(dir, InputsFile), fmt.Sprintf(header, "<u4", traces, " 1"))
	for run := range traces {
		if x := binary.LittleEndian.Uint32(inputs[4*run:]); x > 0xff || groups[2*run] == 0 && x != 0x35 {
			t.Fatalf("run %d: got the input %#x in group %d", run, x, groups[2*run])
		}
	}
	if picture, _ := os.ReadFile(filepath.Join(dir, PictureFile)); !strings.Contains(string(picture), "&lt;title&gt;") {
		t.Error("the picture lacks its title, as text")
	}

	compared := 0
	for _, f := range result.Findings {
		if f.Signal != sumSignal {
			continue
		}
		clock := f.cell / (result.Signals + 1)
		var sums [2][]float64
		for run := range traces {
			sum := binary.LittleEndian.Uint16(power[2*(run*result.Clocks+clock):])
			sums[groups[2*run]] = append(sums[groups[2*run]], float64(sum))
		}
		if want := math.Abs(plainWelch(sums)); !(math.Abs(f.T-want) < 1e-6) {
			t.Errorf("clock %d: got t = %v, want %v", clock, f.T, want)
		}
		compared++
	}
	if compared < 2 {
		t.Errorf("got %d findings in the sum, want some to compare", compared)
	}
}

// The program works on one share alone, so nothing in it depends on the secret.
func TestAProgramThatCannotLeakRaisesNoAlarm(t *testing.T) {
	const source = `x: 0x35
		gap: _RESERVE, 8;
		mask: 0
		gap2: _RESERVE, 8;
		y: 0
		_main: _MOV, y, x; _AND, y, 0x5a; _ADD, y, x; _OR, y, x; _XOR, y, x;`
	test := testOf(t, "pad: _RESERVE, 8;\n"+source, "x", "mask", FewestTraces)
	for test.Seed = range 10 {
		result, err := test.Do(t.Context(), deaf{})
		if err != nil {
			t.Fatal(err)
		}
		if len(result.Findings) > 0 {
			t.Errorf("seed %d: got %+v, want no finding", test.Seed, result.Findings[0])
		}
	}
}

// Whole tests are too slow to count alarms that are this rare, so the counts are drawn. Bits that seldom change are
// the hard case: their t is far from normal.
func TestFalseAlarmsAreRare(t *testing.T) {
	const tests, cells, runs = 3000, 10, FewestTraces
	source := rand.New(rand.NewPCG(1, 2))
	alarms := 0
	for range tests {
		s := newSums(cells)
		for run := range runs {
			for cell := range cells {
				count := uint64(source.IntN(17))
				if cell > 0 && source.IntN(cell*cell) > 0 {
					count = 0
				}
				s.plain[run%2][cell] += count
				s.squared[run%2][cell] += count * count
			}
		}
		for cell := range cells {
			if got, _ := s.welch(cell, [...]int{runs / 2, runs / 2}); math.Abs(got) > threshold(cells, runs) {
				alarms++
			}
		}
	}
	if float64(alarms) >= falseAlarms*tests {
		t.Errorf("got %d false alarms in %d tests, want under 1 in 1,000", alarms, tests)
	}
}

func TestTheThresholdGrowsWithTheCells(t *testing.T) {
	for _, cells := range []int{1, 1000, 350_000, MostCells} {
		for _, runs := range []int{FewestTraces, 100_000} {
			limit := threshold(cells, runs)
			if chance := float64(cells) * math.Erfc(limit/math.Sqrt2); !(chance < falseAlarms) || limit > 10 {
				t.Errorf("%d cells, %d runs: got the threshold %v, which a normal t passes with a chance of %v",
					cells, runs, limit, chance)
			}
		}
	}
}
