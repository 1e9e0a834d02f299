package proof

import (
	"slxs"
	"slxs/internal/leak/bounds"
)

// A value is what a word holds, over all values of the secrets. The zero value is a fixed 0.
type value struct {
	set bounds.Set
	// Values with the same term are equal, whatever the secrets are. A fixed value needs none.
	term  *term
	blame blame
}

// A blame is why a value may vary although the tracker takes it for public: the doubt, and the word that it hit.
type blame struct {
	doubt   *Doubt
	word    slxs.Addr
	hasWord bool
}

// readAt fills in the word. A store may hit many, and which of them matters shows only when one is read.
func (b blame) readAt(addr slxs.Addr) blame {
	if !b.hasWord {
		b.word, b.hasWord = addr, true
	}
	return b
}

func (b blame) or(other blame) blame {
	if b.doubt == nil {
		return other
	}
	return b
}

func fixed(w slxs.Word) value { return value{set: bounds.Exactly(w)} }

func (v value) isFixed() bool {
	_, only := v.set.Only()
	return only
}

func (v value) is(w slxs.Word) bool {
	word, only := v.set.Only()
	return only && word == w
}

func (v value) equals(other value) bool {
	if word, only := v.set.Only(); only {
		return other.is(word)
	}
	return v.term != nil && v.term == other.term
}

// or returns a value that may be either, and so is known to equal neither.
func (v value) or(other value) value {
	return value{set: v.set.Join(other.set), blame: v.blame.or(other.blame)}
}

// current takes in what has been learned of the term since the value was made.
func (v value) current() value {
	if v.term != nil {
		v.set = v.term.set
	}
	return v
}

type operation uint8

const (
	unknown operation = iota // a secret, or anything else whose making is not on record
	subtract
	xor
	shift  // x, halved if y has bit 16 set
	lookUp // the one of the constants at address x
)

// A term records how a varying value was computed, so that its bounds can be tightened when they matter.
type term struct {
	set       bounds.Set
	op        operation
	x, y      value
	constants *constants
	serial    uint64 // higher than those of x and y
	tight     bool
}

func (op operation) onSets(x, y bounds.Set) bounds.Set {
	switch op {
	case subtract:
		return x.Minus(y)
	case xor:
		return x.Xor(y)
	}
	return x.ShiftedBy(y)
}

// A history makes terms. It forgets how the old ones were computed, so memory does not grow with the run.
type history struct {
	recent []*term
	made   uint64
}

const termsRemembered = 1 << 16

func (h *history) record(t *term, why blame) value {
	if word, only := t.set.Only(); only {
		return fixed(word)
	}
	t.serial = h.made
	if slot := h.made % termsRemembered; h.made < termsRemembered {
		h.recent = append(h.recent, t)
	} else {
		old := h.recent[slot]
		*old = term{set: old.set, serial: old.serial}
		h.recent[slot] = t
	}
	h.made++
	return value{set: t.set, term: t, blame: why}
}

// identified gives a varying value a term, if it has none.
func (h *history) identified(v value) value {
	if v.term != nil || v.isFixed() {
		return v
	}
	return h.record(&term{set: v.set}, v.blame)
}

func (h *history) compute(op operation, x, y value) value {
	switch {
	case y.is(0):
		return x
	case op == xor && x.is(0):
		return y
	case op != shift && x.equals(y):
		return fixed(0)
	}
	set := op.onSets(x.set, y.set)
	if word, only := set.Only(); only {
		return fixed(word)
	}
	return h.record(&term{set: set, op: op, x: x, y: y}, x.blame.or(y.blame))
}
