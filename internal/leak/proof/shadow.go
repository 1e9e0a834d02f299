package proof

import "slxs"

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
	way   *trail
}

func (s *shadow) newSecret(way *trail) secrecy {
	if way == nil {
		return secrecy{}
	}
	s.lastID++
	return secrecy{way, s.lastID}
}

func (s *shadow) get(addr slxs.Addr) secrecy {
	if all := s.smears; all != nil && all.on[addr] != nil && all.on[addr].count != all.seen[addr] {
		all.seen[addr] = all.on[addr].count
		if !all.spared(addr) {
			s.words[addr] = s.newSecret(all.on[addr].way)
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

func (all *smears) add(addr slxs.Addr, way *trail) {
	if all.on[addr] == nil {
		shared := new(smear)
		first, count := all.tables.around(addr)
		for i := range count {
			all.on[first+slxs.Addr(i)] = shared
		}
	}
	all.on[addr].count++
	all.on[addr].way = way
}
