package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"slxs/board/regress"
)

// A result is how one run of a test ended.
type result int

const (
	passed result = iota
	failed
	// doubtful is a failure that may come from a time-out, and so from a busy machine.
	doubtful
)

const (
	firstPatience   = time.Second
	longestPatience = 64 * time.Second
	// handicap is how many times longer than the control a mutant may take to answer.
	handicap = 4
)

// A trial runs a test once, with the chosen mutant of a model and that time-out.
type trial func(ctx context.Context, test regress.Test, choice int, patience time.Duration) (result, error)

// A judge tells the catches of one model's mutants from failures that the mutants did not cause.
type judge struct {
	try     trial
	trusted sync.Map // the names of tests that have passed with no mutant
}

func (j *judge) catches(ctx context.Context, test regress.Test, choice int) (bool, error) {
	first, err := j.try(ctx, test, choice, firstPatience)
	if err != nil || first == passed {
		return false, err
	}
	_, trusted := j.trusted.Load(test.Name)
	if first == failed && trusted {
		return true, nil
	}
	return j.confirm(ctx, test, choice)
}

// confirm repeats a failure beside a control with no mutant, which must pass at the same time with less patience.
func (j *judge) confirm(ctx context.Context, test regress.Test, choice int) (bool, error) {
	for patience := firstPatience; patience <= longestPatience; patience *= 2 {
		var control result
		var controlErr error
		var beside sync.WaitGroup
		beside.Go(func() { control, controlErr = j.try(ctx, test, noMutant, patience) })
		again, err := j.try(ctx, test, choice, handicap*patience)
		beside.Wait()
		if err := errors.Join(err, controlErr); err != nil {
			return false, err
		}
		if control == passed {
			j.trusted.Store(test.Name, true)
			return again != passed, nil
		}
		if control == failed {
			break
		}
	}
	return false, fmt.Errorf("%s fails with no mutant, so its catches would be false", test.Name)
}

type verdict int

const (
	survived verdict = iota // so far
	caught
	equivalent
)

// A mutant is one fault, and what has become of it.
type mutant struct {
	number  int    // its place in the list, from 1
	command string // to Yosys
	verdict verdict
}

// option returns the value of one of the command's options, or "".
func (m *mutant) option(name string) string {
	words := strings.Fields(m.command)
	at := slices.Index(words, name)
	if at < 0 {
		return ""
	}
	return words[at+1]
}

func (m *mutant) String() string {
	return fmt.Sprintf("%d: %s", m.number, strings.TrimPrefix(m.command, "mutate "))
}

func (m *mutant) catch(test string) {
	m.verdict = caught
	fmt.Fprintf(os.Stderr, "mutant %d is caught by %s\n", m.number, test)
}

func survivors(mutants []*mutant) []*mutant {
	return slices.DeleteFunc(slices.Clone(mutants), func(m *mutant) bool { return m.verdict != survived })
}

// inParallel does the work for each item, and stops at the first error.
func inParallel[T any](ctx context.Context, items []T, work func(context.Context, T) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	// Much of the work is waiting for a board that will not answer.
	places := make(chan struct{}, 2*runtime.GOMAXPROCS(0))
	var workers sync.WaitGroup
	for _, item := range items {
		places <- struct{}{}
		if ctx.Err() != nil {
			break
		}
		workers.Go(func() {
			if err := work(ctx, item); err != nil {
				cancel(err)
			}
			<-places
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
