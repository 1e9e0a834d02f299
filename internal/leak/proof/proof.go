// Package proof follows secrets through one run of a program, and decides whether every value of them takes
// the same path. docs/guide/leaks.md says what each verdict promises.
//
// # How it works
//
// [Check] runs the reference once, with the given secret (run.go). Two followers go along with it.
//
// The tracker knows which words were computed from a secret, and by what trail (tracker.go, secrecy.go). A branch on
// such a word makes the verdict [Leak]. That misses nothing as long as no store has a secret address, since such a
// store might have gone elsewhere with another secret.
//
// If such a store comes before any secret branch, the run starts again with the prover, which costs more
// (prover.go). A program with a [PossibleCopy] has it from the start. The prover holds bounds on what each word could
// be with any secret (memory.go, value.go), and stops with a doubt where they leave more than one way on. Bounds that
// are too wide for an address are tightened by trying every case of a cut (tighten.go, cut.go).
//
// With no secret branch and no doubt, the verdict is [Proven]. Package witness works the other way round: it looks
// for two runs that really part.
//
// # Words
//
//   - The path is the order of a run's instructions. Two runs part where their paths first differ.
//   - An input is a word that starts secret: one of a [Secret], or a copy that the assembler made of one (inputs.go).
//   - A field is one of the four words of an instruction. The first three hold the addresses of its operands.
//   - Secrecy is whether a word was computed from an input. Its trail is the writes that led there, each a [Hop].
//   - A [Finding] is an instruction whose branch or address has secrecy.
//   - A table is a list, or the memory after the program. A store through a secret address smears its table with
//     secrecy.
//   - A value is what a word may hold over all secrets. It is fixed if that is one number; else its bounds enclose it.
//   - A reach is the addresses that a field's bounds allow. Constants are the words within one, if all are fixed.
//   - A term records how a value was computed. A cut gives it as a function of a few earlier terms, its leaves, and
//     a case is one choice of their words. A formula is a cut that can be run and remembered.
//   - A [Doubt] is one thing that a proof lacks. A value's blame is the doubt to report if the path depends on it.
//   - A mark is a _DECLASSIFY. Passing it makes its words public and fixed.
package proof

import (
	"context"
	"slices"

	"slxs"
)

// A Secret is a variable or list, each word of which may be anything from 0 to 2^Bits - 1.
type Secret struct {
	slxs.Symbol
	Bits int
}

// Options say what to check.
type Options struct {
	Secrets []Secret
	// Limit is the most cycles to run.
	Limit uint64
	// Stored is the image as it was read, if words of the program have been set since. Without a record of
	// the assembler's copies, only those values show them.
	Stored slxs.Image
}

// DefaultBits returns the first of 8, 16 and 17 bits that holds all the words.
func DefaultBits(words []slxs.Word) int {
	for _, bits := range []int{8, 16} {
		if !slices.ContainsFunc(words, func(w slxs.Word) bool { return w>>bits != 0 }) {
			return bits
		}
	}
	return slxs.WordBits
}

// Check runs the program and gives a verdict. It fails only if ctx ends.
func Check(ctx context.Context, program *slxs.Program, options Options) (*Result, error) {
	in := findInputs(program, options)
	r := newRun(program, in, len(in.possibleCopies) > 0)
	if err := r.finish(ctx, options.Limit); err != nil {
		return nil, err
	}
	if r.lacksProver {
		r = newRun(program, in, true)
		if err := r.finish(ctx, options.Limit); err != nil {
			return nil, err
		}
	}
	return r.result(options.Secrets, in), nil
}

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
	// SameConstant is a word that the assembler computed from the same constant as a secret, and that is not named.
	SameConstant Reason = "constant"
	// ChosenCode is an _IF or a _REPEAT that such a constant decides.
	ChosenCode Reason = "choice"
	// GuessedWidth is a secret whose width was not given, and which leaks at a greater one.
	GuessedWidth Reason = "width"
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
	// Constant is the name of a SameConstant, or of that behind the ChosenCode at Line.
	Constant string
	Line     slxs.Line
	// Word is the PossibleCopy, that from the SameConstant, or the word within reach of the WideStore that matters.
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
