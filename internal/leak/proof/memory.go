package proof

import (
	"slices"

	"slxs"
	"slxs/internal/leak/bounds"
)

const (
	pageWords = 256
	// A reach of up to narrowReach words is taken word by word. A wider one takes whole pages at once,
	// and so includes words that its bits would rule out.
	narrowReach   = 1024
	constantsKept = 1024
)

// A memory holds the value of every word.
type memory struct {
	pages [slxs.MemoryWords / pageWords]page
	known map[bounds.Reach]*constants
}

type page struct {
	words *[pageWords]value // made at the first use
	// pending may have been stored in any of the words, which do not show it yet.
	pending    value
	hasPending bool
	// summary may be any of the words, pending included.
	summary    value
	hasSummary bool
}

// Constants are the words within a reach, at a time when all were fixed.
type constants struct {
	reach bounds.Reach
	words []slxs.Word // from reach.First
}

// at returns a word's place. Only set may change what it can hold.
func (m *memory) at(addr slxs.Addr) *value {
	return &m.pages[addr/pageWords].settled()[addr%pageWords]
}

func (m *memory) set(addr slxs.Addr, v value) {
	*m.at(addr) = v
	m.pages[addr/pageWords].hasSummary = false
}

func (p *page) settled() *[pageWords]value {
	if p.words == nil {
		p.words = new([pageWords]value)
	}
	if p.hasPending {
		p.hasPending = false
		for i := range p.words {
			p.words[i] = p.words[i].current().or(p.pending)
		}
	}
	return p.words
}

func (p *page) anyWord() value {
	if !p.hasSummary {
		words := p.settled()
		p.summary, p.hasSummary = words[0].current(), true
		for _, word := range words[1:] {
			p.summary = p.summary.or(word.current())
		}
	}
	return p.summary
}

func (p *page) mayStore(v value) {
	if !p.hasPending {
		p.pending, p.hasPending = v, true
	}
	p.pending = p.pending.or(v)
	p.summary = p.summary.or(v)
}

// visit covers a reach with words and whole pages.
func (m *memory) visit(reach bounds.Reach, word func(slxs.Addr), whole func(*page)) {
	for done := 0; done < reach.Count; {
		addr := reach.First + slxs.Addr(done)
		if reach.Count > narrowReach && addr%pageWords == 0 && reach.Count-done >= pageWords {
			whole(&m.pages[addr/pageWords])
			done += pageWords
			continue
		}
		if reach.Has(addr) {
			word(addr)
		}
		done++
	}
}

// mayStore notes that v has gone to one of the words within reach. None is then known to equal any other word.
func (m *memory) mayStore(reach bounds.Reach, v value) {
	m.visit(reach,
		func(addr slxs.Addr) { m.mayStoreAt(addr, v) },
		func(p *page) { p.mayStore(v) })
}

func (m *memory) mayStoreAt(addr slxs.Addr, v value) { m.set(addr, m.at(addr).current().or(v)) }

// anyWord returns a value that may be any of the words within reach.
func (m *memory) anyWord(reach bounds.Reach) value {
	var joined value
	started := false
	include := func(v value) {
		if !started {
			joined, started = v, true
		}
		joined = joined.or(v)
	}
	m.visit(reach,
		func(addr slxs.Addr) { include(m.at(addr).current()) },
		func(p *page) { include(p.anyWord()) })
	return joined
}

// constants returns the words within reach, or nil if they are many or one varies.
// The same words give the same pointer again.
func (m *memory) constants(reach bounds.Reach) *constants {
	if reach.Count > narrowReach {
		return nil
	}
	var buffer [narrowReach]slxs.Word
	words := buffer[:reach.Count]
	for i := range words {
		if addr := reach.First + slxs.Addr(i); reach.Has(addr) {
			word, only := m.at(addr).set.Only()
			if !only {
				return nil
			}
			words[i] = word
		}
	}
	if known := m.known[reach]; known != nil && slices.Equal(known.words, words) {
		return known
	}
	if m.known == nil || len(m.known) == constantsKept {
		m.known = map[bounds.Reach]*constants{}
	}
	m.known[reach] = &constants{reach: reach, words: slices.Clone(words)}
	return m.known[reach]
}
