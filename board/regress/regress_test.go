package regress

import (
	"math/bits"
	"slices"
	"testing"

	"slxs"
	"slxs/refsim"
)

func named(t *testing.T, name string) Test {
	t.Helper()
	for _, test := range Suite(1, 3) {
		if test.Name == name {
			return test
		}
	}
	t.Fatalf("the suite has no test %s", name)
	return Test{}
}

func imageOf(t *testing.T, test Test) slxs.Image {
	t.Helper()
	program, err := test.Program()
	if err != nil {
		t.Fatalf("%s: %v", test.Name, err)
	}
	return program.Image
}

func TestDirectedTestsAloneFillEveryBin(t *testing.T) {
	var coverage Coverage
	for _, group := range coverage.Groups() {
		if group.Hit != 0 || len(group.Missing) != group.Bins {
			t.Errorf("before any test: got %+v, want every bin missing", group)
		}
	}
	for _, test := range append(directed(), hazardTests()...) {
		halted := coverage.follow(refsim.New(imageOf(t, test)), 10_000)
		if !halted {
			t.Errorf("%s does not halt within 10,000 cycles", test.Name)
		}
	}
	for _, test := range hostTests() {
		test.dialogue.parts(&coverage)
	}
	for _, group := range coverage.Groups() {
		if group.Hit != group.Bins {
			t.Errorf("got %+v, want every bin hit", group)
		}
	}
}

func TestOneInstructionHitsItsOwnBins(t *testing.T) {
	// 0x0ffff - -1 overflows; the write changes the next instruction's b.
	m := refsim.New(slxs.Image{0x10009, 5, 10, 0x10004, 0, 0xffff, 0, 0, 0, 0x1ffff, 0})
	m.Mem[7] = 4
	var coverage Coverage
	coverage.follow(m, 1)
	var hit []string
	for i, group := range coverage.Groups() {
		for _, bin := range coverGroups[i].bins {
			if !slices.Contains(group.Missing, bin) {
				hit = append(hit, bin)
			}
		}
	}
	want := []string{
		"PC in bank 0, a in 1, b in 1, c in 2",
		"a, b and c differ",
		"overflow to negative, shift, no target",
		"a", "d", "mem[a]",
		"the next, word 1",
	}
	if !slices.Equal(hit, want) {
		t.Errorf("got the bins %q, want %q", hit, want)
	}
}

func TestNearHaltsDifferInEveryBit(t *testing.T) {
	var valueBits slxs.Word
	var targetBits slxs.Addr
	m := refsim.New(imageOf(t, named(t, "directed/near-halts")))
	for range 10_000 {
		e, ran := m.Step()
		if !ran {
			break
		}
		flipped := e.Value ^ e.MemB
		moved := e.Next ^ e.PC
		if moved == 0 && bits.OnesCount(uint(flipped)) == 1 {
			valueBits |= flipped
		}
		if flipped == 0 && bits.OnesCount(uint(moved)) == 1 {
			targetBits |= moved
		}
	}
	if valueBits != slxs.WordMask || targetBits != 0xffff {
		t.Errorf("got value bits %x and target bits %x, want 1ffff and ffff", valueBits, targetBits)
	}
}

func TestSweepWritesAllFreeMemory(t *testing.T) {
	image := imageOf(t, named(t, "memory/sweep"))
	m := refsim.New(image)
	m.Run(t.Context(), 1e7)
	for addr := len(image); addr < slxs.MemoryWords; addr++ {
		if want := slxs.Word(addr) ^ 0xffff; m.Mem[addr] != want {
			t.Fatalf("%x holds %x, want %x", addr, m.Mem[addr], want)
		}
	}
}

func TestRandomProgramsKeepDoingNewThings(t *testing.T) {
	const fewestPlaces = randomCycles * 3 / 4
	for index := range 200 {
		m := refsim.New(randomProgram(7, index, randomCycles).Image)
		places := map[slxs.Addr]bool{}
		for range 2 * randomCycles {
			places[m.PC] = true
			m.Step()
		}
		if !m.Halted() || m.Cycles < randomCycles || len(places) < fewestPlaces {
			t.Errorf("program %d: got halted %v after %d cycles at %d places, want a halt after at least %d at %d",
				index, m.Halted(), m.Cycles, len(places), randomCycles, fewestPlaces)
		}
	}
}

func TestTheSeedDecidesTheProgram(t *testing.T) {
	image := func(seed uint64) slxs.Image { return randomProgram(seed, 1, randomCycles).Image }
	if !slices.Equal(image(7), image(7)) {
		t.Error("one seed gave two programs")
	}
	if slices.Equal(image(7), image(8)) {
		t.Error("two seeds gave one program")
	}
}

func TestShardsHoldEachTestOnce(t *testing.T) {
	tests := Suite(1, 10)
	for _, total := range []int{1, 3, 100} {
		seen := map[string]int{}
		for index := 1; index <= total; index++ {
			for _, test := range Shard(tests, index, total) {
				seen[test.Name]++
			}
		}
		for _, test := range tests {
			if seen[test.Name] != 1 {
				t.Errorf("%d shards hold %s %d times, want once", total, test.Name, seen[test.Name])
			}
		}
	}
}
