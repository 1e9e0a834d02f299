package bounds

import "slxs"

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
