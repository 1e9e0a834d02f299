package vectors

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/value"
)

// A Tie joins a variable or list to a field.
type Tie struct {
	Symbol slxs.Symbol
	Field  string
}

// Ties say which fields go into a program, and which it must give.
type Ties struct{ In, Out []Tie }

// Inputs returns the variables that each case loads.
func (t Ties) Inputs() []slxs.Symbol {
	var inputs []slxs.Symbol
	for _, tie := range t.In {
		inputs = append(inputs, tie.Symbol)
	}
	return inputs
}

// A Value is a field, read as the words of its variable.
type Value struct {
	Symbol slxs.Symbol
	Words  []slxs.Word
	File   string
	Line   int
}

// ParseTies reads each VARIABLE=FIELD. A name alone stands for both.
func ParseTies(texts []string, symbols slxs.Symbols) ([]Tie, error) {
	var ties []Tie
	for _, tie := range texts {
		name, field, both := strings.Cut(tie, "=")
		if !both {
			field = name
		}
		name, field = strings.TrimSpace(name), strings.TrimSpace(field)
		if name == "" || field == "" {
			return nil, fmt.Errorf("cannot tie %s: write VARIABLE=FIELD", quote(tie))
		}
		symbol, err := findVariable(symbols, name)
		if err != nil {
			return nil, fmt.Errorf("cannot tie %s: %w", quote(tie), err)
		}
		if slices.ContainsFunc(ties, func(t Tie) bool { return t.Symbol == symbol }) {
			return nil, fmt.Errorf("cannot tie %s: %s is tied already", quote(tie), symbol.Name)
		}
		ties = append(ties, Tie{Symbol: symbol, Field: field})
	}
	return ties, nil
}

// findVariable takes a name in any letter case, unless that fits several.
func findVariable(symbols slxs.Symbols, name string) (slxs.Symbol, error) {
	symbol, err := value.Find(symbols, name)
	if err == nil {
		return symbol, nil
	}
	base, _, _ := strings.Cut(strings.ReplaceAll(name, "[", "("), "(")
	alike := namedLike(symbols, base)
	if len(alike) != 1 {
		return symbol, err
	}
	return value.Find(symbols, alike[0].Name+name[len(base):])
}

// namedLike returns the variable or list of exactly that name, or else those that differ only in letter case.
func namedLike(symbols slxs.Symbols, name string) []slxs.Symbol {
	var alike []slxs.Symbol
	for _, symbol := range symbols.Names {
		switch {
		case symbol.Kind == slxs.Label:
		case symbol.Name == name:
			return []slxs.Symbol{symbol}
		case strings.EqualFold(symbol.Name, name):
			alike = append(alike, symbol)
		}
	}
	return alike
}

// Names reports whether a tie has that field.
func (t Ties) Names(field string) bool {
	isField := func(tie Tie) bool { return strings.EqualFold(tie.Field, field) }
	return slices.ContainsFunc(t.In, isField) || slices.ContainsFunc(t.Out, isField)
}

// untied returns the fields of c that no tie reads.
func (t Ties) untied(c Case) []Field {
	tied := make([]bool, len(c.Fields))
	for _, tie := range slices.Concat(t.In, t.Out) {
		for _, i := range c.fieldsFor(tie) {
			tied[i] = true
		}
		if _, i, found := c.measureOf(tie); found {
			tied[i] = true
		}
	}
	var fields []Field
	for i, field := range c.Fields {
		if !tied[i] {
			fields = append(fields, field)
		}
	}
	return fields
}

// fieldsFor returns the indices of the fields that a tie may mean. Letter case decides only between several,
// such as P and p in the files for primes.
func (c Case) fieldsFor(tie Tie) []int {
	alike := c.index[strings.ToLower(tie.Field)]
	if len(alike) < 2 {
		return alike
	}
	exact := slices.DeleteFunc(slices.Clone(alike), func(i int) bool { return c.Fields[i].Name != tie.Field })
	if len(exact) == 1 {
		return exact
	}
	return alike
}

// Tied reads the inputs and outputs of a case. Damage is reported before an unfit value, which may be skipped.
func (r *Reader) Tied(c Case, ties Ties) (in, out []Value, err error) {
	in, inErr := r.Values(c, ties.In)
	out, outErr := r.Values(c, ties.Out)
	if isUnfit(inErr) && outErr != nil && !isUnfit(outErr) {
		return nil, nil, outErr
	}
	return in, out, cmp.Or(inErr, outErr)
}

func isUnfit(err error) bool {
	var unfit *value.UnfitError
	return errors.As(err, &unfit)
}

// Values reads the fields of c that ties name.
func (r *Reader) Values(c Case, ties []Tie) ([]Value, error) {
	var values []Value
	var unfit error
	for _, tie := range ties {
		field, err := r.field(c, tie)
		if err != nil {
			return nil, err
		}
		words, err := r.words(c, tie, field)
		if isUnfit(err) {
			unfit = cmp.Or(unfit, err)
		} else if err != nil {
			return nil, err
		}
		values = append(values, Value{Symbol: tie.Symbol, Words: words, File: r.fileOf(field), Line: field.Line})
	}
	if unfit != nil {
		return nil, unfit
	}
	return values, r.refuseTwoLengths(c, ties, values)
}

func (r *Reader) field(c Case, tie Tie) (Field, error) {
	found := c.fieldsFor(tie)
	if len(found) == 1 {
		return c.Fields[found[0]], nil
	}
	if len(found) > 1 {
		return Field{}, r.errorIn(c, c.Fields[found[1]], fmt.Errorf("the case has more than one field %s", tie.Field))
	}
	err := r.errorIn(c, Field{Line: c.Line}, fmt.Errorf("the case has no field %s for %s; it has %s",
		tie.Field, tie.Symbol.Name, list(c.fieldNames())))
	if c.endsFile && r.cases > 1 {
		return Field{}, fmt.Errorf("%w; the file ends there, and may be cut short", err)
	}
	return Field{}, err
}
