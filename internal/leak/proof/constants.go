package proof

import (
	"slices"

	"slxs"
)

// kin finds what the assembler computed from the same constants as a secret.
type kin struct {
	derived  []slxs.Derivation
	original map[slxs.Addr]slxs.Addr // of each copy
}

func newKin(symbols *slxs.Symbols) kin {
	k := kin{derived: symbols.Derived, original: map[slxs.Addr]slxs.Addr{}}
	for _, c := range symbols.Copies {
		k.original[c.Addr] = c.From
	}
	return k
}

// addSources adds a word to a set, with those that it is a copy of.
func (k kin) addSources(sources map[slxs.Addr]bool, addr slxs.Addr) {
	for more := true; more && !sources[addr]; addr, more = k.original[addr] {
		sources[addr] = true
	}
}

// sharedWith returns the derivations that gave a word of the secrets its value, maybe by way of copies.
func (k kin) sharedWith(secrets ...Secret) (shared []slxs.Derivation) {
	sources := map[slxs.Addr]bool{}
	for _, secret := range secrets {
		first, count := secret.Words()
		for i := range count {
			k.addSources(sources, first+slxs.Addr(i))
		}
	}
	var unlisted []slxs.Derivation
	for _, d := range k.derived {
		isSource := slices.ContainsFunc(d.Words, func(addr slxs.Addr) bool { return sources[addr] })
		switch {
		case isSource && d.Constant == "":
			return k.derived
		case isSource:
			shared = append(shared, d)
		case d.Constant == "":
			unlisted = append(unlisted, d)
		}
	}
	if len(shared) == 0 {
		return nil
	}
	return append(shared, unlisted...)
}

// doubts has one for each word that shares a constant with a secret and is no input, and for each such choice.
func (k kin) doubts(secrets []Secret, in *inputs) (doubts []Doubt) {
	covered := map[slxs.Addr]bool{}
	for _, word := range in.words {
		covered[word.addr] = true
	}
	seen := map[slxs.Line]bool{}
	for _, d := range k.sharedWith(secrets...) {
		for _, addr := range d.Words {
			if !covered[addr] {
				covered[addr] = true
				doubts = append(doubts, Doubt{Reason: SameConstant, Constant: d.Constant, Word: addr})
			}
		}
		for _, line := range d.Choices {
			if !seen[line] {
				seen[line] = true
				doubts = append(doubts, Doubt{Reason: ChosenCode, Constant: d.Constant, Line: line})
			}
		}
	}
	return doubts
}

// anyOf reports whether a word that shares a constant with the secret is among these.
func (k kin) anyOf(secret Secret, words map[slxs.Addr]bool) bool {
	for _, d := range k.sharedWith(secret) {
		if slices.ContainsFunc(d.Words, func(addr slxs.Addr) bool { return words[addr] }) {
			return true
		}
	}
	return false
}
