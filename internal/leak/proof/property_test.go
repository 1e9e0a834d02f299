package proof

import (
	"flag"
	"runtime/debug"
	"slices"
	"testing"

	"slxs"
	"slxs/refsim"
)

var programs = flag.Uint64("programs", 2000, "how many random programs to try; a quarter are checked cycle by cycle")

// A replay runs images on one machine, which is quicker to undo than to make anew.
type replay struct{ machine refsim.Machine }

// effects returns the instructions of a run, with the halt if there is one.
func (r *replay) effects(image slxs.Image) (effects []refsim.Effect) {
	m := &r.machine
	copy(m.Mem[:], image)
	m.PC, m.Cycles = 0, 0
	for running := true; running && (m.Cycles < sampleLimit || m.Halted()); {
		var e refsim.Effect
		e, running = m.Step()
		effects = append(effects, e)
	}
	clear(m.Mem[:len(image)])
	for _, e := range effects {
		m.Mem[e.B] = 0
	}
	return effects
}

func (r *replay) pathsDiffer(s sample) bool {
	samePlace := func(x, y refsim.Effect) bool { return x.PC == y.PC && x.Halts() == y.Halts() }
	first := r.effects(s.program.Image)
	return slices.ContainsFunc(s.images(), func(image slxs.Image) bool {
		return !slices.EqualFunc(first, r.effects(image), samePlace)
	})
}

// passesTrackerAlone applies the rules of the first release: no bounds, and no copies.
func passesTrackerAlone(s sample) bool {
	program := s.program
	program.Copies = []slxs.Copy{}
	t := newTracker(&program, findInputs(&program, Options{Secrets: s.secrets}))
	for running := true; running && t.machine.Cycles <= sampleLimit; {
		e := t.machine.Peek()
		t.follow(&e)
		_, running = t.machine.Step()
	}
	return len(t.branches) == 0 && t.machine.Halted()
}

func TestPathsThatDifferAreNeverProven(t *testing.T) {
	var r replay
	counts := map[string]uint64{}
	for seed := range *programs {
		s := newSample(seed)
		result, err := Check(t.Context(), &s.program, Options{Secrets: s.secrets, Limit: sampleLimit})
		if err != nil {
			t.Fatal(err)
		}
		// An unread secret must not hide a fault in the rest.
		doubts := slices.DeleteFunc(result.Doubts, func(d Doubt) bool { return d.Reason == Unread })
		for _, d := range doubts {
			if d.Reason == WideStore && !slices.ContainsFunc(result.Addresses, isStoreAt(d.PC)) {
				t.Fatalf("seed %d: %+v names no store through a secret address", seed, d)
			}
		}
		switch {
		case !r.pathsDiffer(s):
			counts["one path"]++
			if result.Verdict == Proven && slices.ContainsFunc(result.Addresses, isStore) {
				counts["proven with a secret store"]++
			}
		case result.Verdict == Proven || len(doubts)+len(result.Branches) == 0:
			t.Fatalf("seed %d: the paths differ, but got %+v", seed, result)
		default:
			counts["several paths"]++
			if passesTrackerAlone(s) {
				counts["missed by the tracker alone"]++
			}
		}
	}
	t.Log(counts)
	for kind, percent := range map[string]uint64{
		"one path": 30, "several paths": 15, "proven with a secret store": 10, "missed by the tracker alone": 2,
	} {
		if counts[kind]*100 < *programs*percent {
			t.Errorf("%s: %d of %d programs, want at least %d%%", kind, counts[kind], *programs, percent)
		}
	}
}

func isStore(f *Finding) bool { return f.What == "b" }

func isStoreAt(pc slxs.Addr) func(*Finding) bool {
	return func(f *Finding) bool { return isStore(f) && f.PC == pc }
}

// A concreteRun is the run with one value of the secrets.
type concreteRun struct {
	effects []refsim.Effect
	image   slxs.Image
	beyond  map[slxs.Addr]slxs.Word // what it wrote after the image
}

func (c *concreteRun) write(addr slxs.Addr, w slxs.Word) {
	if int(addr) < len(c.image) {
		c.image[addr] = w
	} else {
		c.beyond[addr] = w
	}
}

// isWithin reports whether each word is in its set, and words with one term are equal.
func (c *concreteRun) isWithin(p *prover, seen map[*term]slxs.Word) bool {
	clear(seen)
	holds := func(addr slxs.Addr, w slxs.Word) bool {
		v := p.memory.at(addr).current()
		if v.term == nil {
			return v.set.Has(w)
		}
		earlier, known := seen[v.term]
		seen[v.term] = w
		return v.set.Has(w) && (!known || earlier == w)
	}
	for addr, w := range c.image {
		if !holds(slxs.Addr(addr), w) {
			return false
		}
	}
	for addr, w := range c.beyond {
		if !holds(addr, w) {
			return false
		}
	}
	return true
}

// agreesWith reports whether the tracker's public words are as in its own run, and words with one id are equal.
func (c *concreteRun) agreesWith(t *tracker, seen map[uint64]slxs.Word) bool {
	clear(seen)
	for addr, w := range c.image {
		want := t.machine.Mem[addr]
		if word := t.words[addr]; word.secret() {
			if _, known := seen[word.id]; !known {
				seen[word.id] = w
			}
			want = seen[word.id]
		}
		if w != want {
			return false
		}
	}
	return true
}

func TestEveryRunStaysWithinTheProversState(t *testing.T) {
	var r replay
	terms, ids := map[*term]slxs.Word{}, map[uint64]slxs.Word{}
	for seed := range *programs / 4 {
		s := newSample(seed)
		var runs []*concreteRun
		for _, image := range s.images() {
			runs = append(runs, &concreteRun{r.effects(image), image, map[slxs.Addr]slxs.Word{}})
		}
		all := newRun(&s.program, findInputs(&s.program, Options{Secrets: s.secrets}), true)
		for cycle := 0; all.step(sampleLimit) && all.prover.running(); cycle++ {
			for i, one := range runs {
				e := one.effects[cycle]
				one.write(e.B, e.Value)
				if e.Halts() || e.Next != all.machine.PC || !one.isWithin(all.prover, terms) {
					t.Fatalf("seed %d: run %d has left the prover's state after cycle %d", seed, i, cycle+1)
				}
				// Until the first store through a secret address, the tracker must be right by itself.
				if all.smears == nil && len(all.branches) == 0 && !one.agreesWith(all.tracker, ids) {
					t.Fatalf("seed %d: run %d has left the tracker's state after cycle %d", seed, i, cycle+1)
				}
			}
		}
	}
}

// Each of thousands of checks takes some megabytes and keeps none. At its usual pace, the collector would run
// for every one, and take most of the time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(128 << 20)
	m.Run()
}
