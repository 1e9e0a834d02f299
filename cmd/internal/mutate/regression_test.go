package main

import (
	"context"
	"io"
	"testing"
	"time"

	"slxs/board/regress"
)

func TestOnlyTheMutantsOwnFailureIsACatch(t *testing.T) {
	always := func(r result) func(time.Duration) result { return func(time.Duration) result { return r } }
	answersIn := func(needed time.Duration) func(time.Duration) result {
		return func(patience time.Duration) result {
			if patience < needed {
				return doubtful
			}
			return passed
		}
	}
	for _, c := range []struct {
		name            string
		mutant, control func(patience time.Duration) result
		catch, trouble  bool
	}{
		{name: "passes", mutant: always(passed), control: always(passed)},
		{name: "wrong", mutant: always(failed), control: always(passed), catch: true},
		{name: "silent", mutant: always(doubtful), control: always(passed), catch: true},
		{name: "silent on a busy machine", mutant: always(doubtful), control: answersIn(9 * time.Second), catch: true},
		{name: "a little slow", mutant: answersIn(3 * time.Second), control: always(passed)},
		{name: "a busy machine", mutant: answersIn(20 * time.Second), control: answersIn(9 * time.Second)},
		{name: "a wrong control", mutant: always(failed), control: always(failed), trouble: true},
		{name: "a silent control", mutant: always(doubtful), control: always(doubtful), trouble: true},
	} {
		j := &judge{try: func(_ context.Context, _ regress.Test, choice int, patience time.Duration) (result, error) {
			if choice == noMutant {
				return c.control(patience), nil
			}
			return c.mutant(patience), nil
		}}
		for range 2 { // the second time, the control may have passed already
			catch, err := j.catches(t.Context(), regress.Test{Name: "test"}, 1)
			if catch != c.catch || (err != nil) != c.trouble {
				t.Errorf("%s: catch %v, error %v", c.name, catch, err)
			}
		}
	}
}

func TestTheFloorIsEnforced(t *testing.T) {
	for _, c := range []struct {
		part                         string
		caught, survived, equivalent int
		enough                       bool
	}{
		{"core", 196, 4, 0, true},
		{"core", 195, 4, 1, false},
		{"monitor", 95, 5, 0, true},
		{"monitor", 94, 5, 1, false},
		{"uart", 38, 2, 10, true},
		{"uart", 47, 3, 0, false},
		{"uart", 0, 0, 3, false},
	} {
		var mutants []*mutant
		for v, count := range map[verdict]int{caught: c.caught, survived: c.survived, equivalent: c.equivalent} {
			for range count {
				mutants = append(mutants, &mutant{verdict: v})
			}
		}
		err := score(io.Discard, c.part, parts[c.part].floor, mutants)
		if (err == nil) != c.enough {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestReorderingKeepsEveryTest(t *testing.T) {
	named, others := regression([]string{"protocol/", "power/reset", "power/"})
	want := len(regress.Suite(regressionSeed, regress.DefaultCount)) + len(regress.PowerTests(regressionSeed))
	if len(named) == 0 || len(named)+len(others) != want {
		t.Errorf("%d and %d tests, of %d", len(named), len(others), want)
	}
}

func TestChoosingMutants(t *testing.T) {
	mutants := []*mutant{{number: 1}, {number: 2}, {number: 3}}
	chosen, err := choose(mutants, "3,1")
	if err != nil || len(chosen) != 2 || chosen[0].number != 3 || chosen[1].number != 1 {
		t.Errorf("3,1 gives %v, %v", chosen, err)
	}
	for _, list := range []string{"0", "4", "1,1", "1,", "x"} {
		if _, err := choose(mutants, list); err == nil {
			t.Errorf("%q is accepted", list)
		}
	}
}
