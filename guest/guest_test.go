package guest_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"slxs/guest"
	"slxs/guest/fortis"
	"slxs/guest/slede8"
	"slxs/refsim"
)

var s8, ft guest.Machine = slede8.Machine{}, fortis.Machine{}

// both runs p in Go and on the SLXS interpreter, which must agree.
func both(t testing.TB, p *guest.Program, input []byte, maxSteps uint64) (result guest.Result, cycles uint64) {
	t.Helper()
	result, _ = guest.Run(t.Context(), p, bytes.NewReader(input), io.Discard, maxSteps)
	hosted, err := guest.Host(p, input, maxSteps)
	if err != nil {
		t.Fatal(err)
	}
	m := refsim.New(hosted.Image)
	halted, _ := m.Run(t.Context(), hosted.MaxCycles())
	if got := hosted.Result(&m.Mem); !halted || !reflect.DeepEqual(got, result) {
		t.Fatalf("%.200x\nGo:   %.300s\nSLXS: %.300s", p.Binary, fmt.Sprintf("%+v", result), fmt.Sprintf("%+v", got))
	}
	return result, m.Cycles
}

// assemble takes '|' for a line end.
func assemble(t testing.TB, m guest.Machine, source string) *guest.Program {
	t.Helper()
	p, err := m.Assemble("t", []byte(strings.ReplaceAll(source, "|", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRuns(t *testing.T) {
	alu := func(op string) string { return "LES r2|LES r3|" + op + " r2, r3|SKRIV r2" }
	for _, c := range []struct {
		machine       guest.Machine
		source, input string
		want          string // status, address, steps, output
	}{
		{s8, "", "", "halted 0 1 "},
		{s8, alu("PLUSS"), "\xf0\x20", "halted 8 5 10"},
		{s8, alu("MINUS"), "\x01\x02", "halted 8 5 ff"},
		{s8, alu("VSKIFT"), "\x81\x21", "halted 8 5 02"},
		{s8, alu("VSKIFT"), "\xff\x08", "halted 8 5 00"},
		{s8, alu("HSKIFT"), "\x81\xe7", "halted 8 5 01"},
		{s8, alu("HSKIFT"), "\xff\x1f", "halted 8 5 00"},
		{s8, alu("OG"), "\x01", "no input left 2 2 "},
		{s8, "FINN 0xabc|SKRIV r0|SKRIV r1|LAGR r0|SETT r1, 0xfa|LAST r5|SKRIV r5", "", "halted 14 8 bc0abc"},
		{s8, "SETT r2, 200|SE r2, r3|BHOPP 8|SKRIV r2|RETUR", "", "return with an empty stack 8 4 "},
		{s8, "a:|TUR a", "", "call with a full stack 0 1001 "},
		{s8, "NOPE|.DATA 0x0d, 0", "", "invalid instruction 2 2 "},
		{s8, ".DATA 0x75, 0", "", "invalid instruction 0 1 "},
		{s8, "FINN 4095|SETT r2, 12|LAGR r2|HOPP 4095", "", "halted 4097 6 "},
		{s8, "a:|NOPE|HOPP a", "", "step limit reached 0 100000 "},

		{ft, "hlt", "", "halted 2 2 "},
		{ft, "sxv -1 out axv -8 out son 0x3 out", "", "halted 11 8 0f0773"},
		{ft, "rin cop rin mul out div out sub out add out", "\x10\xff", "halted 13 13 f00fff0f"},
		{ft, "sxv 1 div", "", "division by zero 2 2 "},
		{ft, "rin brn a out a: brp b out b: brz a out", "\x80", "halted 12 8 8080"},
		{ft, "sxv 0 sxv 5 out", "", "halted 2 2 "},
		{ft, "out out pop out pus pus rin", "", "no input left 6 7 0000ff"},
		{ft, "a: jrx a", "", "step limit reached 0 100000 "},
	} {
		r, _ := both(t, assemble(t, c.machine, c.source), []byte(c.input), 100_000)
		if got := fmt.Sprintf("%v %d %d %x", r.Status, r.Addr, r.Steps, r.Output); got != c.want {
			t.Errorf("%s: %s", c.source, got)
		}
	}
}

func TestLimitsAreExact(t *testing.T) {
	for machine, echo := range map[guest.Machine]string{s8: "a:|LES r0|SKRIV r0|HOPP a", ft: "a: rin out jrx a"} {
		p, input := assemble(t, machine, echo), bytes.Repeat([]byte{0, 255, 7, 128}, guest.MaxInput/4)
		const needed = 3*guest.MaxInput + 1
		for limit, status := range map[uint64]guest.Status{0: guest.StepLimit, 0x8000: guest.StepLimit, 0x8001: guest.StepLimit,
			needed - 1: guest.StepLimit, needed: guest.NoInput, guest.MaxSteps: guest.NoInput} {
			if r, _ := both(t, p, input, limit); r.Status != status || r.Steps != min(limit, needed) || !bytes.Equal(r.Output, input[:(r.Steps+1)/3]) {
				t.Errorf("%s, limit %d: %v after %d", machine.Name(), limit, r.Status, r.Steps)
			}
		}
		if _, err := guest.Host(p, append(input, 0), 1); err == nil {
			t.Error("too much input is accepted")
		}
	}
	for machine, flood := range map[guest.Machine]string{s8: "a:|SKRIV r0|HOPP a", ft: "a: out jrx a"} {
		if r, _ := both(t, assemble(t, machine, flood), nil, 1e6); r.Status != guest.OutputFull || len(r.Output) != guest.MaxOutput {
			t.Errorf("%s: %v with %d bytes", machine.Name(), r.Status, len(r.Output))
		}
	}
}

func TestWorkloadsUseEveryInstruction(t *testing.T) {
	for machine, c := range map[guest.Machine]struct{ mnemonics, output string }{
		s8: {"STOPP NOPE RETUR SETT FINN HOPP BHOPP TUR LAST LAGR LES SKRIV OG ELLER XELLER VSKIFT HSKIFT PLUSS MINUS LIK ULIK ME MEL SE SEL",
			"computed below"},
		ft: {"sxv axv son cop add sub mul div jrx brz brn brp pus pop rin out hlt", "37 31 29 23 19 17 13 11 07 05 03 02 \n"},
	} {
		p, input, err := machine.Workload()
		if err != nil {
			t.Fatal(err)
		}
		r, cycles := both(t, p, input, 1e6)
		if machine == s8 {
			sorted := input[:len(input)-1]
			slices.Sort(sorted)
			sum := byte(0)
			for _, b := range sorted {
				sum = (sum<<1 | sum>>7) ^ b
			}
			c.output = fmt.Sprintf("%s: %02x", sorted, sum)
		}
		if string(r.Output) != c.output || r.Status != guest.Halted || cycles >= 100*r.Steps {
			t.Errorf("%v after %d steps and %d cycles: %q", r.Status, r.Steps, cycles, r.Output)
		}
		used := map[string]bool{}
		for _, line := range p.Lines {
			for _, word := range strings.Fields(line.Text) {
				used[word] = true
			}
		}
		for _, mnemonic := range strings.Fields(c.mnemonics) {
			if !used[mnemonic] {
				t.Errorf("%s lacks %s", machine.Name(), mnemonic)
			}
		}
	}
}

func randomBytes(random *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	return data
}

// randomSLEDE8 leans towards valid instructions and output, or a run would end within a few steps.
func randomSLEDE8(random *rand.Rand) []byte {
	binary := []byte(slede8.Magic)
	for range 300 {
		word := random.IntN(1 << 16)
		switch class := []int{1, 1, 2, 3, 4, 4, 5, 5, 5, 5, 6, 6, 6, 7, 7, 8, 9, 9, 10, 12}[random.IntN(20)]; {
		case random.IntN(150) == 0:
		case class >= 8 && class <= 10:
			word = class | (2*random.IntN(300)+random.IntN(100)/99)<<4
		case class >= 4 && class <= 7:
			word = class | random.IntN([]int{2, 7, 2, 6}[class-4])<<4 | word&0xff00
		default:
			word = class | word&0xfff0
		}
		binary = append(binary, byte(word), byte(word>>8))
	}
	return binary
}

func TestRandomBinaries(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for machine, generate := range map[guest.Machine]func() []byte{
		s8: func() []byte { return randomSLEDE8(random) },
		ft: func() []byte { return randomBytes(random, 24+guest.MemoryBytes) },
	} {
		random = rand.New(rand.NewPCG(8, 8))
		endings, steps := map[guest.Status]int{}, uint64(0)
		for range 1000 {
			p, err := machine.Load("random", generate())
			if err != nil {
				t.Fatal(err)
			}
			r, _ := both(t, p, randomBytes(random, random.IntN(200)), 2000)
			endings[r.Status]++
			steps += r.Steps
		}
		if len(endings) < 4 || steps < 30_000 {
			t.Errorf("%s is hardly exercised: %d steps, ending in %v", machine.Name(), steps, endings)
		}
	}
}

func TestFortisArithmeticOnEveryPair(t *testing.T) {
	p := assemble(t, ft, "a: rin cop rin pus div out pop mul out jrx a")
	for first := 1; first < 256; first += 32 {
		var input []byte
		for i := first << 8; i < min(first+32, 256)<<8; i++ {
			input = append(input, byte(i>>8), byte(i))
		}
		r, _ := both(t, p, input, 1e6)
		for i := 0; i < len(input); i += 2 {
			if y, x := input[i], input[i+1]; r.Output[i] != x/y || r.Output[i+1] != x*y {
				t.Fatalf("%d and %d give %v", x, y, r.Output[i:i+2])
			}
		}
	}
}

func BenchmarkCyclesPerStep(b *testing.B) {
	for _, machine := range []guest.Machine{s8, ft} {
		b.Run(machine.Name(), func(b *testing.B) {
			p, input, _ := machine.Workload()
			for b.Loop() {
				r, cycles := both(b, p, input, 1e6)
				b.ReportMetric(float64(cycles)/float64(r.Steps), "cycles/step")
			}
		})
	}
}
