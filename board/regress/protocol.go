package regress

import (
	"context"
	"errors"
	"slices"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/conformance"
)

// A dialogue is a test that talks to the board request by request: one of the protocol, or a script.
type dialogue struct {
	protocol conformance.Test
	// parts, if set, makes the script and marks its bins. A part mostly stands alone.
	parts func(*Coverage) []conformance.Script
}

func noProgram() (*slxs.Program, error) { return new(slxs.Program), nil }

// ErrPaced is the error of a protocol test on a line that must be paced. The test has not run.
var ErrPaced = conformance.ErrPaced

// protocolTests hold the board to the serial protocol.
func protocolTests() (tests []Test) {
	for _, test := range conformance.Tests() {
		talk := &dialogue{protocol: test}
		tests = append(tests, Test{Name: "protocol/" + test.Name, Program: noProgram, dialogue: talk})
	}
	return tests
}

func scriptTest(name string, parts func(*Coverage) []conformance.Script) Test {
	return Test{Name: name, Program: noProgram, dialogue: &dialogue{parts: parts}}
}

// A hearing holds dialogues on a bench.
type hearing struct {
	ctx       context.Context
	bench     Bench
	anyClocks bool
}

// hear returns the test's violation, or nil. Even a board that falls silent has failed, and is no error.
func (h hearing) hear(test conformance.Test) (violation *conformance.Violation, err error) {
	err = h.bench.Use(h.ctx, func(b *board.Board) error {
		if err := test.Run(h.ctx, b, h.anyClocks); !errors.As(err, &violation) {
			return err
		}
		return nil
	})
	return violation, err
}

func (t Test) judgeDialogue(ctx context.Context, bench Bench, explain bool) (Outcome, error) {
	h := hearing{ctx, bench, t.AnyClocks}
	test := t.dialogue.protocol
	var coverage Coverage
	var parts []conformance.Script
	if t.dialogue.parts != nil {
		parts = t.dialogue.parts(&coverage)
		test = slices.Concat(parts...).Test()
	}
	violation, err := h.hear(test)
	switch {
	case err != nil:
		return Outcome{}, err
	case violation == nil:
		return Outcome{Coverage: coverage}, nil
	case explain && parts != nil && violation.Answered:
		var script conformance.Script
		script, violation = h.shrink(parts, violation)
		test = script.Test()
	}
	outcome := Outcome{Failure: violation.Error(), Fault: &Fault{Summary: violation.Error()}}
	if explain && violation.AfterRun() {
		h.explain(&outcome, test, violation)
	}
	return outcome, ctx.Err()
}

// explain adds the steps, and the last run as a program if that fails by itself.
func (h hearing) explain(outcome *Outcome, test conformance.Test, violation *conformance.Violation) {
	told := outcome.Failure + "\n" + violation.Story()
	if alone, fails := h.tryAlone(violation); fails {
		outcome.recordMismatch(alone)
		outcome.Failure = told + "\nthe last run also fails as a program by itself:\n" + outcome.Failure
		outcome.Fault.Summary = violation.Error()
		return
	}
	outcome.Failure = told
	repeat := func(ctx context.Context, b *board.Board) (bool, error) {
		return test.Repeat(ctx, b, h.anyClocks, violation)
	}
	outcome.Fault.Repeat = &repeat
}

func (h hearing) tryAlone(violation *conformance.Violation) (alone comparison, fails bool) {
	image, cycles := violation.Program()
	if image == nil {
		return alone, false
	}
	options := cosim.Options{MaxCycles: cycles, HashOnly: true, AnyClocks: h.anyClocks}
	alone, err := compare(h.ctx, h.bench, &slxs.Program{Image: image}, options)
	if err != nil || alone.result.Match {
		return alone, false // an error would be another failure than the test's
	}
	d := alone.result.Divergence
	return alone, d != nil && d.Located() && d.Cycle > 0
}

// shrink returns as short a script as it finds that still gets a wrong answer, with that violation.
func (h hearing) shrink(
	parts []conformance.Script, violation *conformance.Violation,
) (conformance.Script, *conformance.Violation) {
	const mostTries = 100
	script := slices.Concat(parts...)[:violation.Actions]
	tries := 0
	adopt := func(shorter conformance.Script) bool {
		tries++
		again, err := h.hear(shorter.Test())
		if err != nil || again == nil || !again.Answered || again.Actions == 0 {
			return false
		}
		script, violation = shorter[:again.Actions], again
		return true
	}

	// First the last part alone, then the last two, four and so on.
	var starts []int
	for start := 0; start < len(script); parts = parts[1:] {
		starts = append(starts, start)
		start += len(parts[0])
	}
	for kept := 1; kept < len(starts) && !adopt(script[starts[len(starts)-kept]:]); {
		kept *= 2
	}
	for cut := max(len(script)/2, 1); cut > 0; cut /= 2 {
		for at := 0; at+cut <= len(script) && tries < mostTries; {
			if !adopt(slices.Concat(script[:at], script[at+cut:])) {
				at += cut
			}
		}
	}
	return script, violation
}
