package refsim

import (
	"context"
	"math/rand/v2"
	"testing"

	"slxs"
)

func TestOneCycle(t *testing.T) {
	for name, c := range map[string]struct {
		a, b, c, d, value slxs.Word
		next              slxs.Addr
	}{
		"positive falls through":   {3, 10, 0, 100, 7, 4},
		"zero jumps":               {10, 10, 5, 100, 5, 100},
		"negative jumps":           {11, 10, 0, 100, 0x1ffff, 100},
		"the branch ignores c":     {3, 10, 0x10000, 100, 0x10007, 4},
		"shift fills with zero":    {11, 10, 0, 0x10064, 0xffff, 100},
		"shift follows the xor":    {0, 6, 3, 0x10064, 2, 4},
		"overflow to negative":     {0x1ffff, 0xffff, 0, 100, 0x10000, 100},
		"overflow to positive":     {1, 0x10000, 0, 100, 0xffff, 4},
		"shifted to zero, no jump": {0, 1, 0, 0x10064, 0, 4},
	} {
		m := New(slxs.Image{0x10008, 0x10009, 0x1000a, c.d, 8: c.a, c.b, c.c, 0})
		if _, ok := m.Step(); !ok || m.Mem[9] != c.value || m.PC != c.next || m.Cycles != 1 {
			t.Errorf("%s: wrote %#x and went to %d", name, m.Mem[9], m.PC)
		}
	}
}

func TestAddressesWrap(t *testing.T) {
	m := New(slxs.Image{10, 200, 8: 1, 5, 0, 0})
	m.PC, m.Mem[0xfffe], m.Mem[0xffff] = 0xfffe, 8, 9
	if m.Step(); m.Mem[9] != 4 || m.PC != 2 {
		t.Errorf("wrote %d and went to %d", m.Mem[9], m.PC)
	}
}

func TestHalt(t *testing.T) {
	// The jump, then an instruction that jumps to itself and changes its word once.
	image := slxs.Image{4, 4, 4, 8, 0, 7, 9, 0, 5, 5, 6, 8}
	for limit, wantHalted := range []bool{false, false, true, true} {
		m := New(image)
		if halted, _ := m.Run(t.Context(), uint64(limit)); halted != wantHalted || m.Cycles != uint64(min(limit, 2)) {
			t.Errorf("limit %d: halted %v after %d cycles", limit, halted, m.Cycles)
		}
	}
}

func TestRunEqualsStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	halts := 0
	for range 4000 {
		// Small words on both sides of address 0 give aliasing, wrap-around and halts.
		fast := New(nil)
		for addr := slxs.Addr(0xfff0); addr != 16; addr++ {
			fast.Mem[addr] = slxs.Word(random.IntN(32)-16)&0xffff | slxs.Word(random.IntN(2))<<16
		}
		plain, limit := *fast, random.Uint64N(300)
		for ok := true; ok && plain.Cycles < limit; {
			_, ok = plain.Step()
		}
		halted, _ := fast.Run(t.Context(), limit)
		if *fast != plain || halted != plain.Halted() {
			t.Fatalf("Run: PC %d after %d cycles; Step: PC %d after %d", fast.PC, fast.Cycles, plain.PC, plain.Cycles)
		}
		if halted {
			halts++
		}
	}
	if halts < 50 || halts > 3950 {
		t.Errorf("%d of 4000 programs halted, so one ending is hardly tested", halts)
	}
}

func TestRunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(slxs.Image{4, 4, 4, 8, 11: 0}).Run(ctx, 1<<60); err != context.Canceled {
		t.Error(err)
	}
}
