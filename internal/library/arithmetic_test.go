package library_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"slxs"
)

// A place is where an operand lies in w, or the literal that stands for it.
type place struct {
	operand
	index   int
	literal bool
	number  uint64
}

func (p place) String() string {
	if p.literal {
		return fmt.Sprint(p.number)
	}
	return fmt.Sprintf("w(%d)", p.index)
}

func (p place) get(words []slxs.Word) (v uint64) {
	if p.literal {
		return p.number
	}
	for i := range p.words {
		v |= uint64(words[p.index+i]) << (i * p.bits)
	}
	return v
}

func (p place) set(words []slxs.Word, v uint64) {
	for i := range p.words {
		words[p.index+i] = slxs.Word(v >> (i * p.bits) & (1<<p.bits - 1))
	}
}

// draw picks each word by itself, and mostly at an edge, so that carries meet.
func (o operand) draw(random *rand.Rand) (v uint64) {
	all, top := uint64(1)<<o.bits-1, uint64(1)<<(o.bits-1)
	for i := range o.words {
		choices := []uint64{0, 1, all, all - 1, top, top - 1, top + 1, 1 << random.IntN(o.bits)}
		choices = append(choices, random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64())
		v |= choices[random.IntN(len(choices))] & all << (i * o.bits)
	}
	return v
}

func (m macro) apart() (places []place) {
	for i, o := range m.operands {
		places = append(places, place{operand: o, index: 1 + 9*i})
	}
	return places
}

func (m macro) call(name string, places []place, count int) string {
	parts := []string{name}
	for _, p := range places {
		parts = append(parts, p.String())
	}
	if m.shifts != nil {
		parts = append(parts, fmt.Sprint(count))
	}
	if m.jumps != nil {
		parts = append(parts, "there")
	}
	return strings.Join(parts, ", ")
}

// expect applies the model to the words.
func (m macro) expect(words []slxs.Word, places []place, count int) []slxs.Word {
	want := slices.Clone(words)
	want[fellIndex] = 1
	v := make([]uint64, 4)
	for i, p := range places {
		v[i] = p.get(words)
	}
	switch {
	case m.sets != nil:
		m.sets(v)
	case m.shifts != nil:
		v[0] = m.shifts(v[0], count)
	case m.jumps(int(slxs.Word(v[0]).Signed()), int(slxs.Word(v[1]).Signed())):
		want[fellIndex] = 0
	}
	for i, p := range places {
		if p.written {
			p.set(want, v[i])
		}
	}
	return want
}

// try runs one call on many inputs.
func (m macro) try(t *testing.T, name string, places []place, count int) (seen measured) {
	r := newRig(t, m.call(name, places, count))
	// Where operands share a word, the narrower one sets it last.
	widestFirst := slices.SortedStableFunc(slices.Values(places), func(p, q place) int { return q.bits - p.bits })
	var words []slxs.Word
	for range 500 {
		words = r.noise()
		for _, p := range widestFirst {
			if !p.literal {
				p.set(words, p.draw(r.random))
			}
		}
		seen.add(r.check(words, m.expect(words, places, count)))
	}
	r.checkNothingElseChanged()
	if slices.Equal(places, m.apart()) {
		seen.reach = r.reach(words)
	}
	return seen
}

func (m macro) tryLiterals(t *testing.T, name string) (seen measured) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, o := range m.operands {
		if o.written || o.stored {
			continue
		}
		for _, number := range []uint64{0, 1<<(o.words*o.bits) - 1, o.draw(random), o.draw(random)} {
			places := m.apart()
			places[i].literal, places[i].number = true, number
			seen.merge(m.try(t, name, places, 0))
		}
	}
	return seen
}

// tryOverlaps lays each operand over each earlier one, in every way.
func (m macro) tryOverlaps(t *testing.T, name string) (seen measured) {
	for j, second := range m.operands {
		for i, first := range m.operands[:j] {
			for offset := 1 - second.words; offset < first.words; offset++ {
				places := m.apart()
				places[i].index = 8 // no other operand lies here
				places[j].index = places[i].index + offset
				coincide := offset == 0 && first.words == second.words
				if coincide && !(first.written && second.written) {
					seen.merge(m.try(t, name, places, 0))
				} else {
					checkRefused(t, m.call(name, places, 0), "overlap")
				}
			}
		}
	}
	return seen
}

func TestMacrosAgainstGo(t *testing.T) {
	for name, m := range macros {
		t.Run(name, func(t *testing.T) {
			if m.shifts == nil {
				seen := m.try(t, name, m.apart(), 0)
				checkComment(t, name, seen)
				seen.merge(m.tryLiterals(t, name))
				seen.merge(m.tryOverlaps(t, name))
				checkManual(t, name, seen)
				return
			}
			var seen measured
			var byCount []int
			for count := range m.maxCount + 1 {
				one := m.try(t, name, m.apart(), count)
				byCount = append(byCount, one.cycles...)
				seen.merge(one)
			}
			checkComment(t, name, seen)
			checkManual(t, name, seen)
			if m.maxCount <= 32 { // the manual gives only the range for 64 bits
				checkManualByCount(t, name, byCount)
			}
		})
	}
}
