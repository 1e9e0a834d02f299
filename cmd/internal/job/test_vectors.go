package job

import (
	"context"
	"errors"
	"fmt"
	"io"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/vectors"
	"slxs/internal/text"
	"slxs/internal/value"
)

// ErrSetOverridden means that a value which the user set is lost in every case.
var ErrSetOverridden = errors.New("replaces the value that was set")

// A TestFile is a file of vectors, tied to one program.
type TestFile struct {
	Name string
	// Ties and Unused divide its fields. Unused starts with those of the first case, and grows as cases are read.
	Ties   vectors.Ties
	Unused vectors.UnusedFields
	// MonteCarlo means that the file expects a chain of operations for each case.
	MonteCarlo bool

	closer io.Closer
	reader *vectors.Reader
	first  TestCase
}

// planVectors opens every file and ties its first case. The rest are read as they are run.
func (j Test) planVectors(ctx context.Context, plan *TestPlan) error {
	p := plan.Program
	defaults, err := j.defaults(p)
	if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	sections := vectors.NewSections(j.Sections)
	var names []string
	for _, path := range j.Vectors {
		content, err := text.Open(path)
		if err != nil {
			return err
		}
		file := &TestFile{Name: text.InputName(path), closer: content}
		plan.Files, names = append(plan.Files, file), append(names, file.Name)
		if err := file.start(ctx, content, defaults, sections); err != nil {
			return err
		}
		warn(plan.listener, p.StaleCopiesOf(file.Ties.Inputs()))
		for _, tie := range defaults.Overridden(file.Ties) {
			plan.omit(fmt.Errorf("%s: the field %s %w in %s", file.Name, tie.Field, ErrSetOverridden, tie.Symbol.Name))
		}
		for _, tie := range file.Ties.Overlaid() {
			plan.omit(fmt.Errorf("%s: a later input replaces words of %s, which the field %s gives",
				file.Name, tie.Symbol.Name, tie.Field))
		}
	}
	plan.cases = func(yield func(TestCase, error) bool) {
		for _, file := range plan.Files {
			if !file.yieldCases(plan, yield) {
				return
			}
		}
		if err := sections.RefuseUnmatched(names); err != nil {
			yield(TestCase{}, err)
		}
	}
	return plan.displaceComments("the vectors")
}

func (j Test) defaults(p *load.Program) (d *vectors.Defaults, err error) {
	d = &vectors.Defaults{Program: &p.Program, Fixed: p.Assigned, MaxCycles: j.MaxCycles}
	d.Outputs = len(j.Out) == 0 && len(p.Printed) == 0
	d.Given.In, err = vectors.ParseTies(j.In, p.Symbols)
	if err != nil {
		return nil, err
	}
	d.Given.Out, err = vectors.ParseTies(j.Out, p.Symbols)
	return d, err
}

func (f *TestFile) start(ctx context.Context, content io.Reader, d *vectors.Defaults, s *vectors.Sections) (err error) {
	f.reader, err = vectors.NewReader(f.Name, content, vectors.Options{Sections: s, Known: d.Knows})
	if err != nil {
		return err
	}
	f.MonteCarlo = f.reader.IsMonteCarlo()
	first, err := f.reader.Next()
	if err != nil {
		return err
	}
	f.Ties, err = d.Complete(ctx, f.reader, first)
	if err != nil {
		return err
	}
	if _, err := f.reader.NoteUnused(&f.Unused, first, f.Ties); err != nil {
		return err
	}
	f.first, err = f.tie(first)
	return err
}

// yieldCases reports whether it came to the end of the file.
func (f *TestFile) yieldCases(plan *TestPlan, yield func(TestCase, error) bool) bool {
	c, err := f.first, error(nil)
	for !errors.Is(err, io.EOF) {
		if !yield(c, err) || err != nil {
			return false
		}
		c, err = f.next(plan)
	}
	plan.omit(f.reader.Omissions()...)
	return true
}

func (f *TestFile) next(plan *TestPlan) (TestCase, error) {
	c, err := f.reader.Next()
	if err != nil {
		return TestCase{}, err
	}
	late, err := f.reader.NoteUnused(&f.Unused, c, f.Ties)
	if err != nil {
		return TestCase{}, err
	}
	if len(late) > 0 {
		plan.omit(f.reader.LateFields(c, late))
	}
	return f.tie(c)
}

func (f *TestFile) tie(c vectors.Case) (TestCase, error) {
	if err := f.reader.RefuseNegative(c); err != nil && len(f.Ties.Out) > 0 {
		return TestCase{}, err
	}
	inputs, err := f.reader.Values(c, f.Ties.In)
	if err != nil {
		return TestCase{}, err
	}
	outputs, err := f.reader.Values(c, f.Ties.Out)
	if err != nil {
		return TestCase{}, err
	}
	tied := TestCase{Line: slxs.Line{File: f.Name, Number: c.Line}, Section: c.Section, Inputs: inputs}
	for _, output := range outputs {
		line := slxs.Line{File: f.Name, Number: output.Line}
		tied.Expected = append(tied.Expected, value.Expectation{Symbol: output.Symbol, Words: output.Words, Line: line})
	}
	return tied, nil
}
