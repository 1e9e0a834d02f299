package refsim_test

import (
	"slices"
	"testing"

	"slxs"
	"slxs/assembler"
	"slxs/fixtures"
	"slxs/refsim"
)

func TestProfileGivesRowZeroToNoLine(t *testing.T) {
	program, err := assembler.Assemble("t.slxs", []byte("x: 1\n_main: _CLR, x;"), assembler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	main, _ := program.Find("_main")
	profile := new(refsim.Profile)
	profile[0] = 1
	profile[main.Addr] = 2
	want := []refsim.Share{
		{Name: "t.slxs:2", Text: "_main: _CLR, x;", Cycles: 2},
		{Name: "0x0000", Cycles: 1},
	}
	if got := profile.ByLine(program.Symbols); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// plainLoop is the yardstick: fetch and execute, with nothing else.
func plainLoop(mem *slxs.Memory) (cycles uint64) {
	for pc := slxs.Addr(0); ; cycles++ {
		a, b, c, d := slxs.Addr(mem[pc]), slxs.Addr(mem[pc+1]), slxs.Addr(mem[pc+2]), mem[pc+3]
		diff := (mem[b] - mem[a]) & slxs.WordMask
		value := diff ^ mem[c]
		if d&slxs.TopBit != 0 {
			value >>= 1
		}
		next := pc + 4
		if diff == 0 || diff&slxs.TopBit != 0 {
			next = slxs.Addr(d)
		}
		if next == pc && value == mem[b] {
			return cycles
		}
		mem[b] = value
		pc = next
	}
}

func BenchmarkLoop(b *testing.B) {
	for _, name := range []string{"sieve", "present"} {
		fixture, _ := fixtures.Find(name)
		program, err := fixture.Assemble()
		if err != nil {
			b.Fatal(err)
		}
		start := refsim.New(program.Image)
		machine := new(refsim.Machine)
		measure := func(run func() uint64) func(*testing.B) {
			return func(b *testing.B) {
				b.ReportAllocs()
				cycles := uint64(0)
				for b.Loop() {
					*machine = *start
					cycles += run()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(cycles), "ns/cycle")
			}
		}
		b.Run(name+"/plain", measure(func() uint64 { return plainLoop(&machine.Mem) }))
		b.Run(name+"/refsim", measure(func() uint64 {
			machine.Run(b.Context(), 1<<40)
			return machine.Cycles
		}))
	}
}
