package job

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"slxs"
	"slxs/assembler"
	"slxs/cmd/internal/notice"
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
	plan := &TestPlan{Program: p, listener: listener}
	if len(j.Vectors) == 0 {
		err = j.planOneCase(plan)
	} else {
		err = j.planVectors(ctx, plan)
	}
	if err != nil {
		plan.close()
		return nil, err
	}
	return plan, nil
}

func (plan *TestPlan) close() {
	for _, file := range plan.opened {
		file.Close()
	}
}

// omit warns of inputs that are not used.
func (plan *TestPlan) omit(warnings ...error) {
	for _, warning := range warnings {
		plan.listener.Warn(warning)
		plan.Omitted = append(plan.Omitted, warning.Error())
	}
}

func (j Test) planOneCase(plan *TestPlan) error {
	expected, err := j.expected(plan)
	if err != nil {
		return err
	}
	only := TestCase{Line: expected[0].Line, Expected: expected}
	plan.cases = func(yield func(TestCase, error) bool) { yield(only, nil) }
	return nil
}

// expected returns the statements that were given, or else those in the source.
func (j Test) expected(plan *TestPlan) ([]value.Expectation, error) {
	p := plan.Program
	expected := value.NewExpectations(p.Symbols)
	for _, statement := range j.Expect {
		if err := expected.Add(statement); err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	switch {
	case len(expected.All) > 0:
		return expected.All, plan.displaceComments("the results that were given")
	case p.Assembly == nil:
		return nil, fmt.Errorf("%s is not source, and so %w", p.Name, value.ErrNothingExpected)
	}
	comments, err := assembler.Comments(p.SourceFile, p.SourceText)
	if err != nil {
		return nil, err
	}
	err = expected.AddComments(p.SourceFile, comments)
	plan.omitComments(expected.CommentedOut, "expected result", "inside /* */")
	plan.omitComments(expected.Lookalikes, "comment", `like an expected result, but not "// expect: NAME = VALUE"`)
	plan.omitIncludedComments()
	return expected.All, err
}

// displaceComments names the expected results of the source, when something else is checked.
func (plan *TestPlan) displaceComments(replacement string) error {
	p := plan.Program
	if p.Assembly == nil {
		return nil
	}
	comments, err := assembler.Comments(p.SourceFile, p.SourceText)
	if err != nil {
		return err
	}
	plan.omitComments(value.LikeExpectations(comments), "expect comment", "replaced by "+replacement)
	plan.omitIncludedComments()
	return nil
}

func (plan *TestPlan) omitIncludedComments() {
	names := slices.Sorted(slices.Values(plan.Program.Assembly.Included))
	for _, name := range slices.Compact(names) {
		source, err := text.ReadFile(name)
		if err != nil {
			plan.omit(fmt.Errorf("not searched for expect comments: %w", err))
			continue
		}
		comments, _ := assembler.Comments(name, source) // only the data of a _BINARY can fail to scan
		plan.omitComments(value.LikeExpectations(comments), "expect comment", "in an included file")
	}
}

func (plan *TestPlan) omitComments(places []slxs.Line, noun, reason string) {
	const mostListed = 20
	if len(places) == 0 {
		return
	}
	if len(places) > 1 {
		var numbers []string
		for _, place := range places[:min(len(places), mostListed)] {
			numbers = append(numbers, strconv.Itoa(place.Number))
		}
		if len(places) > mostListed {
			numbers = append(numbers, "...")
		}
		reason += " (lines " + strings.Join(numbers, ", ") + ")"
	}
	plan.omit(fmt.Errorf("%s: not checked: %s %s", places[0], text.Count(len(places), noun), reason))
}
