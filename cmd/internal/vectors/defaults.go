package vectors

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/value"
	"slxs/refsim"
)

var (
	// ErrNoOutput means that the cases would check nothing.
	ErrNoOutput = errors.New("no field is tied to an output, so nothing would be checked")
	// ErrUnclear means that a field has a variable's name, and its part is not known.
	ErrUnclear = errors.New("may be an input or an output")
)

type role int

const (
	unknown role = iota
	input
	output
)

// affixes give a field its role by name, as in block_in and "expected block".
var affixes = []struct {
	pattern *regexp.Regexp
	role    role
}{
	{regexp.MustCompile(`(?i)^(in|input)[_ ]|[_ ](in|input|before)$`), input},
	{regexp.MustCompile(`(?i)^(out|output|expect|expected)[_ ]|[_ ](out|output|after|expected)$`), output},
}

// Defaults tie the fields that are named like a program's variables.
type Defaults struct {
	Program *slxs.Program
	// Given are the user's own ties, which win.
	Given Ties
	// Fixed are the variables that the user has set, and that no field replaces unasked.
	Fixed []slxs.Symbol
	// Outputs allows outputs to be tied too, and demands one.
	Outputs bool
	// MaxCycles limits the trial run that tells inputs from outputs.
	MaxCycles uint64

	byName map[string][]slxs.Symbol // the program's names in lower case, which spares each field a search
}

type candidate struct {
	Tie
	role role
}

// Knows reports whether a field of that name could be tied.
func (d *Defaults) Knows(field string) bool {
	alike, _ := d.variablesFor(field)
	return len(alike) > 0 || d.Given.Names(field)
}

func (d *Defaults) variablesFor(field string) ([]slxs.Symbol, role) {
	if alike := d.namedLike(field); len(alike) > 0 {
		return alike, unknown
	}
	for _, affix := range affixes {
		name := affix.pattern.ReplaceAllString(field, "")
		if name != field {
			return d.namedLike(name), affix.role
		}
	}
	return d.buffersFor(field), unknown
}

// synonyms are the names that different files give to the same data.
var synonyms = [][]string{{"pt", "plaintext"}, {"ct", "ciphertext"}, {"ad", "aad", "adata"}, {"msg", "message"}}

// buffersFor returns the buffers that have a synonym of the field as their name.
func (d *Defaults) buffersFor(field string) []slxs.Symbol {
	var alike []slxs.Symbol
	for _, names := range synonyms {
		if slices.Contains(names, strings.ToLower(field)) {
			for _, name := range names {
				alike = append(alike, d.namedLike(name)...)
			}
		}
	}
	return slices.DeleteFunc(alike, func(s slxs.Symbol) bool { return !value.IsBuffer(s) })
}

func (d *Defaults) namedLike(name string) []slxs.Symbol {
	if d.byName == nil {
		d.byName = map[string][]slxs.Symbol{}
		for _, symbol := range d.Program.Names {
			lower := strings.ToLower(symbol.Name)
			d.byName[lower] = append(d.byName[lower], symbol)
		}
	}
	return namedLike(slxs.Symbols{Names: d.byName[strings.ToLower(name)]}, name)
}

// Complete returns the given ties, and those that the file's first case suggests.
func (d *Defaults) Complete(ctx context.Context, r *Reader, first Case) (Ties, error) {
	candidates, err := d.candidates(r, first)
	if err != nil {
		return Ties{}, err
	}
	if err := d.findRoles(ctx, r, first, candidates); err != nil {
		return Ties{}, err
	}
	ties := Ties{In: slices.Clone(d.Given.In), Out: slices.Clone(d.Given.Out)}
	taken := newWordSet(slices.Concat(d.Fixed, d.Given.Inputs()))
	for _, c := range candidates {
		switch {
		case c.role == output && d.Outputs:
			ties.Out = append(ties.Out, c.Tie)
		case c.role == output, taken.overlaps(c.Symbol):
		case c.role == unknown && d.Outputs:
			return Ties{}, r.lines.errorf(first.Line, "the field %s %w, since the first case never uses %s",
				c.Field, ErrUnclear, c.Symbol.Name)
		default:
			ties.In = append(ties.In, c.Tie)
			taken.add(c.Symbol)
		}
	}
	if d.Outputs && len(ties.Out) == 0 && r.lacksResults() {
		return Ties{}, r.lines.errorf(first.Line, "%w; the fields are %s; if this is a prompt, name its expected "+
			"results as the next file of vectors", ErrNoOutput, list(first.fieldNames()))
	}
	if d.Outputs && len(ties.Out) == 0 {
		return Ties{}, r.lines.errorf(first.Line, "%w; the fields are %s", ErrNoOutput, list(first.fieldNames()))
	}
	return ties, nil
}

func (d *Defaults) candidates(r *Reader, first Case) ([]candidate, error) {
	var candidates []candidate
	for _, untied := range d.Given.untied(first) {
		if untied.Incidental {
			continue
		}
		field := untied.Name
		alike, role := d.variablesFor(field)
		if len(alike) > 1 {
			return nil, r.lines.errorf(first.Line, "the field %s is named like both %s and %s; tie it to one",
				field, alike[0].Name, alike[1].Name)
		}
		if len(alike) == 1 {
			candidates = append(candidates, candidate{Tie{Symbol: alike[0], Field: field}, role})
		}
	}
	return withoutStatedLengths(first, candidates), nil
}

// withoutStatedLengths keeps a field like Len, which counts bits, from the variable that counts a buffer's words.
func withoutStatedLengths(first Case, candidates []candidate) []candidate {
	fieldFor := map[slxs.Addr]string{}
	for _, c := range candidates {
		if _, i, found := first.measureOf(c.Tie); found && value.IsBuffer(c.Symbol) {
			fieldFor[c.Symbol.LengthAt] = first.Fields[i].Name
		}
	}
	return slices.DeleteFunc(candidates, func(c candidate) bool { return fieldFor[c.Symbol.Addr] == c.Field })
}

// trialWords stand in for an empty buffer, which would not be used at all. They make a block of most ciphers.
const trialWords = 16

// findRoles runs the first case. A variable whose old value is used is an input, and one that is replaced an output.
func (d *Defaults) findRoles(ctx context.Context, r *Reader, first Case, candidates []candidate) error {
	if len(candidates) == 0 {
		return nil
	}
	machine := &refsim.Machine{Mem: *d.Program.Image.Memory()}
	var ties []Tie
	for _, c := range candidates {
		if c.role != output {
			ties = append(ties, c.Tie)
		}
	}
	for _, tie := range append(ties, d.Given.In...) {
		field, _ := r.field(first, tie) // a bad one is reported later, if it is tied
		words, _ := r.words(first, tie, field)
		if len(words) == 0 && value.IsBuffer(tie.Symbol) {
			words = make([]slxs.Word, min(tie.Symbol.Len, trialWords))
		}
		value.Store(machine.Mem[:], tie.Symbol, words)
	}
	uses := firstUses(ctx, machine, d.MaxCycles)
	for i, c := range candidates {
		start, count := c.Symbol.Words()
		switch words := uses[start:][:count]; {
		case c.role != unknown:
		case value.IsBuffer(c.Symbol) && uses[c.Symbol.LengthAt] == output:
			candidates[i].role = output
		case slices.Contains(words, input):
			candidates[i].role = input
		case slices.Contains(words, output):
			candidates[i].role = output
		case value.IsBuffer(c.Symbol):
			candidates[i].role = uses[c.Symbol.LengthAt]
		}
	}
	return ctx.Err()
}

// firstUses runs the machine, and returns for each word whether it was first read or first replaced.
func firstUses(ctx context.Context, machine *refsim.Machine, limit uint64) []role {
	const cyclesBetweenLooks = 1 << 16
	uses := make([]role, slxs.MemoryWords)
	note := func(addr slxs.Addr, use role) {
		if uses[addr] == unknown {
			uses[addr] = use
		}
	}
	for machine.Cycles < limit {
		effect, running := machine.Step()
		if !running || machine.Cycles%cyclesBetweenLooks == 0 && ctx.Err() != nil {
			break
		}
		note(effect.C, input)
		if effect.A == effect.B { // b - b is 0, whatever b held
			note(effect.B, output)
		}
		note(effect.A, input)
		note(effect.B, input)
	}
	return uses
}

// Overridden returns the inputs that replace words which the user has set.
func (d *Defaults) Overridden(ties Ties) []Tie {
	fixed := newWordSet(d.Fixed)
	return slices.DeleteFunc(slices.Clone(ties.In), func(t Tie) bool {
		setsLength := value.IsBuffer(t.Symbol) && fixed[t.Symbol.LengthAt]
		return !fixed.overlaps(t.Symbol) && !setsLength
	})
}

// Overlaid returns the inputs that a later one replaces, wholly or in part.
func (t Ties) Overlaid() []Tie {
	var overlaid []Tie
	later := newWordSet(nil)
	for _, tie := range slices.Backward(t.In) {
		if later.overlaps(tie.Symbol) {
			overlaid = append(overlaid, tie)
		}
		later.add(tie.Symbol)
	}
	return overlaid
}

// A wordSet has a mark for each word of memory.
type wordSet []bool

func newWordSet(symbols []slxs.Symbol) wordSet {
	set := make(wordSet, slxs.MemoryWords)
	for _, symbol := range symbols {
		set.add(symbol)
	}
	return set
}

func (s wordSet) add(symbol slxs.Symbol) {
	start, count := symbol.Words()
	for i := range count {
		s[int(start)+i] = true
	}
}

func (s wordSet) overlaps(symbol slxs.Symbol) bool {
	start, count := symbol.Words()
	return slices.Contains(s[start:][:count], true)
}
