// Package bounds does the machine's arithmetic on sets of words. A result may hold more words than can come
// about, but never fewer.
package bounds

import (
	"iter"
	"math/bits"

	"slxs"
)

// A Set is the words of an interval that have certain bits. The zero value holds only 0.
type Set struct {
	// The interval runs from low to low + width, and may wrap from -1 to 0.
	low, width slxs.Word
	// The bits that are not free are as in ones.
	free, ones slxs.Word
}

// Exactly returns the set of one word.
func Exactly(w slxs.Word) Set { return Set{low: w, ones: w} }

// OfBits returns the words from 0 to 2^n - 1.
func OfBits(n int) Set { return withBits(1<<n-1, 0) }

func withBits(free, ones slxs.Word) Set { return Set{low: ones, width: free, free: free, ones: ones} }

// Only returns the set's word, if it has just one.
func (s Set) Only() (slxs.Word, bool) { return s.low, s.width == 0 }

// Has reports whether w is in the set.
func (s Set) Has(w slxs.Word) bool { return w&^s.free == s.ones && (w-s.low)&slxs.WordMask <= s.width }

// Size is at least the number of words.
func (s Set) Size() int { return min(int(s.width)+1, 1<<bits.OnesCount32(uint32(s.free))) }

// Words yields each word once.
func (s Set) Words() iter.Seq[slxs.Word] {
	return func(yield func(slxs.Word) bool) {
		if s.Size() > int(s.width) {
			for i := range s.width + 1 {
				if w := (s.low + i) & slxs.WordMask; s.Has(w) && !yield(w) {
					return
				}
			}
			return
		}
		for chosen := s.free; ; chosen = (chosen - 1) & s.free {
			if w := s.ones | chosen; s.Has(w) && !yield(w) || chosen == 0 {
				return
			}
		}
	}
}

// high is the end of the interval, and more than any word if that wraps.
func (s Set) high() slxs.Word { return s.low + s.width }

func (s Set) wraps() bool { return s.high() > slxs.WordMask }

// reconciled lets the interval and the bits each gain from the other.
func (s Set) reconciled() Set {
	if s.wraps() {
		if s.width < s.free {
			return s
		}
		return withBits(s.free, s.ones)
	}
	low, high := max(s.low, s.ones), min(s.high(), s.ones|s.free)
	differing := slxs.Word(1)<<bits.Len32(uint32(low^high)) - 1
	return Set{low: low, width: high - low, free: s.free & differing, ones: s.ones | low&^differing}
}

// Minus returns every x - y, for x in s and y in other.
func (s Set) Minus(other Set) Set {
	// A borrow can reach only the bits in which the largest and the smallest difference differ.
	base := s.ones - other.ones
	free := ((base + s.free) ^ (base - other.free) | s.free | other.free) & slxs.WordMask
	return Set{
		low:   (s.low - other.high()) & slxs.WordMask,
		width: min(s.width+other.width, slxs.WordMask),
		free:  free,
		ones:  base & slxs.WordMask &^ free,
	}.reconciled()
}

// Xor returns every x ^ y.
func (s Set) Xor(other Set) Set {
	free := s.free | other.free
	return withBits(free, (s.ones^other.ones)&^free)
}

// ShiftedBy returns every x, halved or not as bit 16 of a word in d says.
func (s Set) ShiftedBy(d Set) Set {
	halves := withBits(s.free>>1, s.ones>>1)
	if !s.wraps() {
		halves.low = s.low >> 1
		halves.width = s.high()>>1 - halves.low
		halves = halves.reconciled()
	}
	switch {
	case d.free&slxs.TopBit != 0:
		return s.Join(halves)
	case d.ones&slxs.TopBit != 0:
		return halves
	}
	return s
}

// Join returns a set with the words of both.
func (s Set) Join(other Set) Set {
	free := s.free | other.free | (s.ones ^ other.ones)
	joined := Set{low: s.low, width: s.widthToCover(other), free: free, ones: s.ones &^ free}
	if width := other.widthToCover(s); width < joined.width {
		joined.low, joined.width = other.low, width
	}
	return joined
}

// widthToCover returns how wide the interval must grow, upwards, to hold the other too.
func (s Set) widthToCover(other Set) slxs.Word {
	distance := (other.low - s.low) & slxs.WordMask
	return min(max(s.width, distance+other.width), slxs.WordMask)
}

// Meet returns a set with the words that are in both. There must be one.
func (s Set) Meet(other Set) Set {
	if other.width < s.width {
		s.low, s.width = other.low, other.width
	}
	s.free &= other.free
	s.ones |= other.ones
	return s.reconciled()
}

// Rounded widens the interval to whole blocks of a size that is a power of two.
func (s Set) Rounded(block slxs.Word) Set {
	low := s.low &^ (block - 1)
	s.low, s.width = low, min((s.high()|(block-1))-low, slxs.WordMask)
	return s.reconciled()
}

// A Reach is where an operand can point: those of Count addresses from First that have certain bits.
// The addresses may wrap.
type Reach struct {
	First      slxs.Addr
	Count      int
	free, ones slxs.Addr
}

// Reach returns the words as addresses, which have no bit 16.
func (s Set) Reach() Reach {
	r := Reach{First: slxs.Addr(s.low), Count: int(s.width) + 1, free: slxs.Addr(s.free), ones: slxs.Addr(s.ones)}
	if int(r.free) < r.Count {
		r.First, r.Count = r.ones, int(r.free)+1
	}
	return r
}

// Last is the last of the Count addresses.
func (r Reach) Last() slxs.Addr { return r.First + slxs.Addr(r.Count-1) }

// Has reports whether the operand can point at addr.
func (r Reach) Has(addr slxs.Addr) bool { return addr&^r.free == r.ones && int(addr-r.First) < r.Count }

// Within reports whether all the addresses are among count from first.
func (r Reach) Within(first slxs.Addr, count int) bool { return int(r.First-first)+r.Count <= count }
