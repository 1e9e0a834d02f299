package proof

import (
	"slices"

	"slxs"
)

// A secrecy says how a value depends on the secret. The zero value is public.
type secrecy struct {
	trail *trail
	// Values with the same id are copies of each other, whatever the secret is.
	id uint64
}

func (s secrecy) secret() bool { return s.trail != nil }

func (s secrecy) copyOf(other secrecy) bool { return s.secret() && s.id == other.id }

// A Hop is one write on the secret's way.
type Hop struct {
	PC, Addr slxs.Addr
	// Indirect means that the secret chose an address or the shift, as in a table look-up.
	Indirect bool
	// Gap means that hops before this one are left out.
	Gap bool
}

// A trail is the way from a secret word, which is its root, to a value.
type trail struct {
	Hop
	before *trail
	length int
}

// A trail that grows past longestTrail keeps only its first hops, so memory does not grow with the run.
const (
	longestTrail = 24
	keptHops     = 6
)

func shortest(candidates ...*trail) (best *trail) {
	for _, t := range candidates {
		if t != nil && (best == nil || t.length < best.length) {
			best = t
		}
	}
	return best
}

func (t *trail) extend(hop Hop) *trail {
	for earlier := t; earlier.before != nil; earlier = earlier.before {
		if earlier.PC == hop.PC && earlier.Addr == hop.Addr {
			return earlier // another turn of a loop tells nothing new
		}
	}
	if t.length == longestTrail {
		hop.Gap = true
		for t.length > keptHops {
			t = t.before
		}
	}
	return &trail{Hop: hop, before: t, length: t.length + 1}
}

func (t *trail) origin() slxs.Addr {
	for t.before != nil {
		t = t.before
	}
	return t.Addr
}

func (t *trail) path() (origin slxs.Addr, hops []Hop) {
	for ; t.before != nil; t = t.before {
		hops = append(hops, t.Hop)
	}
	slices.Reverse(hops)
	return t.Addr, hops
}
