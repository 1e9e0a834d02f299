package assembler

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/refsim"
)

func shifted(left bool) func(x, y int) (int, int) {
	return func(x, y int) (int, int) {
		if left {
			return x << min(max(y, 0), 17), y
		}
		return x & 0x1ffff >> max(y, 0), y
	}
}

var builtIn = map[string]struct {
	cycles uint64 // at most, as docs/guide/language.md states
	model  func(x, y int) (newX, newY int)
}{
	"_CLR":    {1, func(x, y int) (int, int) { return 0, y }},
	"_MOV":    {1, func(x, y int) (int, int) { return y, y }},
	"_XOR":    {1, func(x, y int) (int, int) { return x ^ y, y }},
	"_SUB":    {1, func(x, y int) (int, int) { return x - y, y }},
	"_ADD":    {3, func(x, y int) (int, int) { return x + y, y }},
	"_AND":    {14, func(x, y int) (int, int) { return x & y, y }},
	"_OR":     {15, func(x, y int) (int, int) { return x | y, y }},
	"_MUL":    {153, func(x, y int) (int, int) { return x * y, y }},
	"_LSHIFT": {69, shifted(true)},
	"_RSHIFT": {37, shifted(false)},
	"_DIV": {278, func(x, y int) (int, int) {
		if y == 0 {
			return -1, -1
		}
		return x / y, x % y
	}},
}

func TestBuiltInMacros(t *testing.T) {
	edges := []int{
		0, 1, -1, 2, -2, 3, 7, 15, 16, 17, 18, -17, 255, 256,
		32767, 32768, -32768, 0x5555, 0xaaaa, 65534, 65535, -65535, -65536,
	}
	for name, macro := range builtIn {
		for _, form := range []string{"y", "x", "literal"} {
			if name == "_DIV" && form == "x" || name == "_CLR" && form != "y" {
				continue
			}
			t.Run(name+","+form, func(t *testing.T) {
				random := rand.New(rand.NewPCG(3, 4))
				var pairs [][2]int
				for _, x := range edges {
					for _, y := range edges {
						pairs = append(pairs, [2]int{x, y})
					}
				}
				for range 500 {
					x := random.IntN(1<<17) - 65536
					y := (random.IntN(1<<17) - 65536) >> random.IntN(17)
					pairs = append(pairs, [2]int{x, y})
				}
				least, most := ^uint64(0), uint64(0)
				for _, pair := range pairs {
					cycles := checkMacro(t, name, form, pair[0], pair[1], random)
					least, most = min(least, cycles), max(most, cycles)
				}
				branches := slices.Contains([]string{"_MUL", "_DIV", "_LSHIFT", "_RSHIFT"}, name)
				if most > macro.cycles || !branches && least != macro.cycles {
					t.Errorf("%d to %d cycles; the limit is %d", least, most, macro.cycles)
				}
			})
		}
	}
}

var assembled, machine = map[string]*Result{}, refsim.New(nil)

func checkMacro(t *testing.T, name, form string, x, y int, random *rand.Rand) (cycles uint64) {
	call := name + ", x, " + form
	switch {
	case name == "_CLR":
		call = "_CLR, x"
	case form == "x":
		y = x
	case form == "literal":
		call = fmt.Sprintf("%s, x, %d", name, y)
	}
	if assembled[call] == nil {
		assembled[call] = assemble(t, "x: 0\ny: 0\n*a: _one\n*b: _two\n*c: _minus\n_main: "+call+";")
	}
	p := assembled[call]
	want := slices.Clone(p.Image)
	want[5], want[6] = slxs.Word(x)&slxs.WordMask, slxs.Word(y)&slxs.WordMask
	machine.PC, machine.Cycles = 0, 0
	copy(machine.Mem[:], want)
	scratch := map[slxs.Addr]bool{}
	for _, symbol := range p.Names {
		if strings.HasPrefix(symbol.Name, "__") {
			machine.Mem[symbol.Addr], scratch[symbol.Addr] = slxs.Word(random.IntN(1<<17)), true
		}
	}
	machine.Run(t.Context(), 1000)

	newX, newY := builtIn[name].model(x, y)
	want[5] = slxs.Word(newX) & slxs.WordMask
	if form == "y" {
		want[6] = slxs.Word(newY) & slxs.WordMask
	}
	for addr := range slxs.Addr(len(p.Image)) {
		if !scratch[addr] && machine.Mem[addr] != want[addr] {
			t.Fatalf("%s with x = %d, y = %d: %s is %d, want %d",
				call, x, y, p.NameOf(addr), machine.Mem[addr].Signed(), want[addr].Signed())
		}
	}
	return machine.Cycles - 1
}
