package proof

import "slxs"

// A Verdict says whether the path of a program depends on its secrets.
type Verdict string

const (
	// Proven means that, with these public inputs, all values of the secrets in their ranges run the same
	// instructions in the same order, and then halt.
	Proven Verdict = "proven"
	// Leak means that a branch was computed from a secret.
	Leak Verdict = "leak"
	// Unproven is neither.
	Unproven Verdict = "unproven"
)

// A Result is a verdict with its grounds.
type Result struct {
	Verdict Verdict
	Report
	// Doubts are what stands in the way of a proof, besides the Branches. Unproven has at least one.
	Doubts []Doubt
	// Copies are the words that the assembler copied from a secret. They were taken as secret too.
	Copies []slxs.Copy
	// Passed holds the marks of _DECLASSIFY that took effect.
	// The verdict is about the secrets for which their words had the values of this run.
	Passed map[slxs.Mark]bool
}

// A Reason is a kind of Doubt.
type Reason string

const (
	// WideStore is a store through a secret address that may reach a word on which the path depends.
	WideStore Reason = "store"
	// CycleLimit is a run that did not halt.
	CycleLimit Reason = "limit"
	// Unread is a secret of which no word was read. The wrong name may have been given.
	Unread Reason = "unread"
	// PossibleCopy is a word that starts with the value of a secret and decides the path, in a program whose
	// symbols do not say what the assembler copied.
	PossibleCopy Reason = "copy"
)

// A Doubt is one thing that a proof lacks.
type Doubt struct {
	Reason Reason
	// PC is the store of a WideStore, or where the run stood at the CycleLimit.
	PC slxs.Addr
	// Secret is the name of the secret that is Unread.
	Secret string
	// First and Last bound where a WideStore can land. Last is the lower if the addresses wrap.
	First, Last slxs.Addr
	// Word is the PossibleCopy, or the word within reach of the WideStore that matters.
	Word slxs.Addr
	// Branch is the first instruction whose path may depend on Word.
	Branch *Finding
}

// A Finding is an instruction that depends on a secret.
type Finding struct {
	PC slxs.Addr
	// What depends on it: "outcome", "target" or "halt" for a branch, and "a", "b" or "c" for an address.
	What string
	// Cycle is the first in which it did, from 1, and Count how often it did.
	Cycle, Count uint64
	// Origin is the secret word, and Hops are the writes that brought it here the first time.
	Origin slxs.Addr
	Hops   []Hop
}

// A Report is what one run showed, in the order in which it showed.
type Report struct {
	// Branches change the time that a program takes. Addresses do not, on this core.
	Branches, Addresses []*Finding
	Cycles              uint64
	Halted              bool
}
