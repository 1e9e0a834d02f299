package job

import (
	"context"
	"errors"
	"fmt"
	"io"

	"slxs"
	"slxs/assembler"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/vectors"
	"slxs/internal/text"
	"slxs/internal/value"
)

// plan loads a program and its first case, so that most mistakes show before anything runs.
func (j Test) plan(ctx context.Context, name string, listener notice.Listener) (*TestPlan, error) {
	p, err := Input{Name: name, Options: j.Load}.Load(listener)
	if err != nil {
		return nil, err
	}
	for _, view := range p.Views {
		if view.File != "" {
			return nil, fmt.Errorf("cannot write %s to %s: a test prints the values of each case", view.Name, view.File)
		}
	}
	if j.Vectors == "" {
		return j.planOneCase(p, listener)
	}
	file, err := text.Open(j.Vectors)
	if err != nil {
		return nil, err
	}
	plan, err := j.planVectors(ctx, p, file)
	if err != nil {
		file.Close()
		return nil, err
	}
	warn(listener, p.StaleCopiesOf(plan.Ties.Inputs()))
	plan.close = file.Close
	return plan, nil
}

func (j Test) planOneCase(p *load.Program, listener notice.Listener) (*TestPlan, error) {
	expected, err := j.expected(p, listener)
	if err != nil {
		return nil, err
	}
	only := TestCase{Line: expected[0].Line, Expected: expected}
	return &TestPlan{
		Program: p,
		cases:   func(yield func(TestCase, error) bool) { yield(only, nil) },
		close:   func() error { return nil },
	}, nil
}

// expected returns the statements that were given, or else those in the source.
func (j Test) expected(p *load.Program, listener notice.Listener) ([]value.Expectation, error) {
	expected := value.NewExpectations(p.Symbols)
	for _, statement := range j.Expect {
		if err := expected.Add(statement); err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	switch {
	case len(expected.All) > 0:
		return expected.All, nil
	case p.Assembly == nil:
		return nil, fmt.Errorf("%s is not source, and so %w", p.Name, value.ErrNothingExpected)
	}
	comments, err := assembler.Comments(p.SourceFile, p.SourceText)
	if err != nil {
		return nil, err
	}
	err = expected.AddComments(p.SourceFile, comments)
	if unused := expected.CommentedOut; len(unused) > 0 {
		count := text.Count(len(unused), "expected result")
		listener.Warn(fmt.Errorf("%s: not checked: %s inside /* */", unused[0], count))
	}
	return expected.All, err
}

func (j Test) planVectors(ctx context.Context, p *load.Program, file io.Reader) (*TestPlan, error) {
	defaults, err := j.defaults(p)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Name, err)
	}
	options := vectors.Options{Section: j.Section, Known: defaults.Knows}
	reader, err := vectors.NewReader(text.InputName(j.Vectors), file, options)
	if err != nil {
		return nil, err
	}
	first, err := reader.Next()
	if err != nil {
		return nil, err
	}
	ties, err := defaults.Complete(ctx, reader, first)
	if err != nil {
		return nil, err
	}
	firstCase, err := j.tie(reader, first, ties)
	if err != nil {
		return nil, err
	}
	cases := func(yield func(TestCase, error) bool) {
		c, err := firstCase, error(nil)
		for !errors.Is(err, io.EOF) && yield(c, err) && err == nil {
			c, err = j.nextCase(reader, ties)
		}
	}
	plan := &TestPlan{Program: p, Ties: ties, Unused: ties.Unused(first), cases: cases}
	plan.MonteCarlo = reader.IsMonteCarlo()
	return plan, nil
}

func (j Test) defaults(p *load.Program) (d vectors.Defaults, err error) {
	d = vectors.Defaults{Program: &p.Program, Fixed: p.Assigned, MaxCycles: j.MaxCycles}
	d.Outputs = len(j.Out) == 0 && len(p.Printed) == 0
	d.Given.In, err = vectors.ParseTies(j.In, p.Symbols)
	if err != nil {
		return d, err
	}
	d.Given.Out, err = vectors.ParseTies(j.Out, p.Symbols)
	return d, err
}

func (j Test) nextCase(reader *vectors.Reader, ties vectors.Ties) (TestCase, error) {
	c, err := reader.Next()
	if err != nil {
		return TestCase{}, err
	}
	return j.tie(reader, c, ties)
}

func (j Test) tie(reader *vectors.Reader, c vectors.Case, ties vectors.Ties) (TestCase, error) {
	if err := reader.RefuseNegative(c); err != nil && len(ties.Out) > 0 {
		return TestCase{}, err
	}
	inputs, err := reader.Values(c, ties.In)
	if err != nil {
		return TestCase{}, err
	}
	outputs, err := reader.Values(c, ties.Out)
	if err != nil {
		return TestCase{}, err
	}
	file := text.InputName(j.Vectors)
	tied := TestCase{Line: slxs.Line{File: file, Number: c.Line}, Section: c.Section, Inputs: inputs}
	for _, output := range outputs {
		line := slxs.Line{File: file, Number: output.Line}
		tied.Expected = append(tied.Expected, value.Expectation{Symbol: output.Symbol, Words: output.Words, Line: line})
	}
	return tied, nil
}
