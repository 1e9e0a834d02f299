package main

import (
	"errors"
	"testing"

	"slxs/cmd/internal/failure"
)

func TestAMutantThatOnlyTheRegressionCatchesFailsTheProofsTest(t *testing.T) {
	if err := missedByProof([]*mutant{{verdict: survived}}); err != nil {
		t.Errorf("got %v for a mutant that passes both", err)
	}
	if missedByProof([]*mutant{{verdict: survived}, {verdict: caught}}) == nil {
		t.Error("a mutant that the proof misses is accepted")
	}
}

func TestOnlySomeMutantsMayBeRefused(t *testing.T) {
	refusal := failure.BadInput.Of(errors.New("no"))
	clock, data := &mutant{command: "mutate -mode inv -port CLK"}, &mutant{command: "mutate -mode inv -port D"}
	if !clock.isRightlyRefused(refusal) {
		t.Error("a mutant of a clock may be refused")
	}
	trouble := failure.Trouble.Of(errors.New("no"))
	if data.isRightlyRefused(refusal) || clock.isRightlyRefused(trouble) || clock.isRightlyRefused(nil) {
		t.Error("no other mutant may be, and no other ending is a refusal")
	}
}
