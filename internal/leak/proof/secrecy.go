package proof

import (
	"slices"
	"sort"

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

// A Hop is one write of a trail.
type Hop struct {
	PC, Addr slxs.Addr
	// Indirect means that the secret chose an address or the shift, as in a table look-up.
	Indirect bool
	// Gap means that hops before this one are left out.
	Gap bool
}

// A trail is the writes from a secret word, which is its root, to a value.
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

func (t *trail) hops() (origin slxs.Addr, hops []Hop) {
	for ; t.before != nil; t = t.before {
		hops = append(hops, t.Hop)
	}
	slices.Reverse(hops)
	return t.Addr, hops
}

// A shadow holds the secrecy of every word.
type shadow struct {
	words  [slxs.MemoryWords]secrecy
	lastID uint64
	// smears is nil until the first store through a secret address.
	smears *smears
}

// A write through a secret address could have gone to any word of its table, which smears the secret over them all.
type smears struct {
	tables tables
	on     [slxs.MemoryWords]*smear
	// seen is how many of its table's smears each word has taken in.
	seen [slxs.MemoryWords]uint64
	// spared reports whether a word is known to be out of their reach.
	spared func(slxs.Addr) bool
}

// A smear is shared by the words of a table.
type smear struct {
	count uint64
	from  *trail
}

func (s *shadow) newSecret(from *trail) secrecy {
	if from == nil {
		return secrecy{}
	}
	s.lastID++
	return secrecy{from, s.lastID}
}

func (s *shadow) get(addr slxs.Addr) secrecy {
	if all := s.smears; all != nil && all.on[addr] != nil && all.on[addr].count != all.seen[addr] {
		all.seen[addr] = all.on[addr].count
		if !all.spared(addr) {
			s.words[addr] = s.newSecret(all.on[addr].from)
		}
	}
	return s.words[addr]
}

func (s *shadow) set(addr slxs.Addr, value secrecy) {
	s.words[addr] = value
	if all := s.smears; all != nil && all.on[addr] != nil {
		all.seen[addr] = all.on[addr].count
	}
}

func (all *smears) add(addr slxs.Addr, from *trail) {
	if all.on[addr] == nil {
		shared := new(smear)
		first, count := all.tables.around(addr)
		for i := range count {
			all.on[first+slxs.Addr(i)] = shared
		}
	}
	all.on[addr].count++
	all.on[addr].from = from
}

// A table is a list, or the free memory after the program.
type table struct {
	first slxs.Addr
	count int
}

// tables are in order of address.
type tables []table

func findTables(program *slxs.Program) tables {
	var found tables
	for _, symbol := range program.Names {
		if first, count := symbol.Words(); symbol.Kind == slxs.List && count > 0 {
			found = append(found, table{first, count})
		}
	}
	if size := len(program.Image); size < slxs.MemoryWords {
		found = append(found, table{slxs.Addr(size), slxs.MemoryWords - size})
	}
	return found
}

// around returns the table that holds addr, or else that word alone.
func (all tables) around(addr slxs.Addr) (first slxs.Addr, count int) {
	i := sort.Search(len(all), func(i int) bool { return all[i].first > addr }) - 1
	if i < 0 || int(addr-all[i].first) >= all[i].count {
		return addr, 1
	}
	return all[i].first, all[i].count
}
