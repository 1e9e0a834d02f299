package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"slxs"
	"slxs/cmd/internal/batch"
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

	reader    *vectors.Reader
	skipUnfit bool
	// ahead are the cases that were read to find the ties.
	ahead []TestCase
	// noChain is the reason to run no case of a Monte Carlo file, if there is one.
	noChain *value.UnfitError

	ran, skipped int
	firstSkipped error
}

// planVectors opens every file and ties its first case. The rest are read as they are run.
func (j Test) planVectors(ctx context.Context, plan *TestPlan) error {
	p := plan.Program
	defaults, err := j.defaults(p)
	if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	sections := vectors.NewSections(j.Sections)
	readers, err := j.open(plan, vectors.Options{
		Sections:     sections,
		Known:        defaults.Knows,
		MeasureLists: j.SkipUnfit,
		MayBeEmpty:   slices.ContainsFunc(p.Names, value.IsBuffer),
	})
	if err != nil {
		return err
	}
	for _, reader := range readers {
		file := &TestFile{Name: reader.Name(), MonteCarlo: reader.IsMonteCarlo(), reader: reader}
		file.skipUnfit = j.SkipUnfit
		plan.Files = append(plan.Files, file)
		if err := file.start(ctx, defaults); err != nil {
			return err
		}
		if err := j.checkChain(ctx, p, file); err != nil {
			return err
		}
		plan.warnOfTies(file, defaults)
	}
	plan.cases = func(yield func(TestCase, error) bool) {
		for _, file := range plan.Files {
			if !file.yieldCases(plan, yield) {
				return
			}
		}
		if err := plan.refuseGaps(sections); err != nil {
			yield(TestCase{}, err)
		}
	}
	return plan.displaceComments("the vectors")
}

func (j Test) open(plan *TestPlan, options vectors.Options) ([]*vectors.Reader, error) {
	var readers []*vectors.Reader
	for _, path := range j.Vectors {
		content, err := text.Open(path)
		if err != nil {
			return nil, err
		}
		plan.opened = append(plan.opened, content)
		reader, err := vectors.NewReader(text.InputName(path), content, options)
		if err != nil {
			return nil, err
		}
		readers = append(readers, reader)
	}
	return vectors.JoinResults(readers)
}

func (plan *TestPlan) warnOfTies(file *TestFile, defaults *vectors.Defaults) {
	warn(plan.listener, plan.Program.StaleCopiesOf(file.Ties.Inputs()))
	for _, tie := range defaults.Overridden(file.Ties) {
		plan.omit(fmt.Errorf("%s: the field %s %w in %s", file.Name, tie.Field, ErrSetOverridden, tie.Symbol.Name))
	}
	for _, tie := range file.Ties.Overlaid() {
		plan.omit(fmt.Errorf("%s: a later input replaces words of %s, which the field %s gives",
			file.Name, tie.Symbol.Name, tie.Field))
	}
}

// refuseGaps comes after the last case. It wants each section to have had a case, and some case to have run.
func (plan *TestPlan) refuseGaps(sections *vectors.Sections) error {
	var names []string
	ran, skipped := 0, 0
	for _, file := range plan.Files {
		names = append(names, file.Name)
		ran += file.ran
		skipped += file.skipped
	}
	if ran == 0 {
		return fmt.Errorf("%s: nothing was checked, since no case fits; %s skipped",
			plan.Program.Name, text.Count(skipped, "case"))
	}
	return sections.RefuseUnmatched(names)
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

// start reads up to the first case that some program could run, which decides the ties.
func (f *TestFile) start(ctx context.Context, d *vectors.Defaults) error {
	first, err := f.reader.Next()
	for err == nil && first.Unfit != nil {
		if err := f.readAhead(first); err != nil {
			return err
		}
		first, err = f.reader.Next()
	}
	if errors.Is(err, io.EOF) {
		return nil
	} else if err != nil {
		return err
	}
	f.Ties, err = d.Complete(ctx, f.reader, first)
	switch {
	case f.reader.HasOnlyResults() && (errors.Is(err, vectors.ErrNoOutput) || err == nil && len(f.Ties.In) == 0):
		return fmt.Errorf("%s %w, or no input for the program", f.Name, vectors.ErrOnlyResults)
	case err != nil && f.MonteCarlo:
		return fmt.Errorf("%s is a Monte Carlo test, whose chains the program must make itself: %w", f.Name, err)
	case err != nil:
		return err
	}
	if _, err := f.reader.NoteUnused(&f.Unused, first, f.Ties); err != nil {
		return err
	}
	return f.readAhead(first)
}

func (f *TestFile) readAhead(c vectors.Case) error {
	tied, err := f.tie(c)
	f.ahead = append(f.ahead, tied)
	return err
}

// checkChain refuses a Monte Carlo file unless the program gives its first result.
// One that does a single operation is not wrong, and so must not be said to fail.
func (j Test) checkChain(ctx context.Context, p *load.Program, f *TestFile) error {
	first := &f.ahead[len(f.ahead)-1]
	if !f.MonteCarlo || first.Unfit != nil {
		return nil
	}
	var result TestResult
	trial := batch.Batch{
		Image:     p.Image,
		MaxCycles: j.MaxCycles,
		Cases:     func(yield func(batch.Case, error) bool) { yield(first.forBatch(nil), nil) },
		Report: func(ran batch.Result) error {
			result = judge(*first, nil, ran)
			return nil
		},
	}
	if err := trial.OnReference(ctx); err != nil || len(result.Wrong) == 0 {
		return err
	}
	f.noChain = &value.UnfitError{Reason: "this is a Monte Carlo test, and " + p.Name +
		" does not give its first result: it makes no chain of operations, or a wrong one"}
	first.Unfit = fmt.Errorf("%s: %w", first.Line, f.noChain)
	if f.skipUnfit {
		return nil
	}
	return first.Unfit
}

// yieldCases reports whether it came to the end of the file.
func (f *TestFile) yieldCases(plan *TestPlan, yield func(TestCase, error) bool) bool {
	for {
		c, err := f.next(plan)
		if errors.Is(err, io.EOF) {
			break
		}
		f.count(c)
		if !yield(c, err) || err != nil {
			return false
		}
	}
	if f.skipped > 0 {
		plan.omit(fmt.Errorf("%s: skipped as unfit: %s, starting with %v",
			f.Name, text.Count(f.skipped, "case"), f.firstSkipped))
	}
	plan.omit(f.reader.Omissions()...)
	return true
}

func (f *TestFile) count(c TestCase) {
	if c.Unfit == nil {
		f.ran++
		return
	}
	if f.skipped == 0 {
		f.firstSkipped = c.Unfit
	}
	f.skipped++
}

func (f *TestFile) next(plan *TestPlan) (TestCase, error) {
	if len(f.ahead) > 0 {
		c := f.ahead[0]
		f.ahead = f.ahead[1:]
		return c, nil
	}
	c, err := f.reader.Next()
	if err != nil {
		return TestCase{}, err
	}
	if c.Unfit == nil {
		late, err := f.reader.NoteUnused(&f.Unused, c, f.Ties)
		if err != nil {
			return TestCase{}, err
		}
		if len(late) > 0 {
			plan.omit(f.reader.LateFields(c, late))
		}
	}
	return f.tie(c)
}

// tie reads the values of a case. If it does not fit, that is an error or, with skipUnfit, a case to skip.
func (f *TestFile) tie(c vectors.Case) (TestCase, error) {
	tied := TestCase{Line: slxs.Line{File: f.Name, Number: c.Line}, Section: c.Section, ID: c.ID}
	err := f.fill(&tied, c)
	var unfit *value.UnfitError
	if f.skipUnfit && errors.As(err, &unfit) {
		tied.Unfit = err
		return tied, nil
	}
	return tied, err
}

func (f *TestFile) fill(tied *TestCase, c vectors.Case) error {
	if c.Unfit != nil {
		return c.Unfit
	}
	if f.noChain != nil {
		return fmt.Errorf("%s: %w", tied.Line, f.noChain)
	}
	if err := f.reader.RefuseNegative(c); err != nil && len(f.Ties.Out) > 0 {
		return err
	}
	inputs, outputs, err := f.reader.Tied(c, f.Ties)
	if err != nil {
		return err
	}
	tied.Inputs = inputs
	for _, output := range outputs {
		line := slxs.Line{File: output.File, Number: output.Line}
		tied.Expected = append(tied.Expected, value.Expectation{Symbol: output.Symbol, Words: output.Words, Line: line})
	}
	return nil
}
