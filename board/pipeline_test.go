//go:build unix

package board_test

import (
	"slices"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/internal/pipeline"
	"slxs/internal/testkit/badline"
)

// A Run that was repeated or skipped would show in the cycles of a later answer, or in the word counted up.
func TestAPipelineDoesEachRequestOnce(t *testing.T) {
	const runs = 400
	line := badline.Line{ToBoard: badline.Noise(1, 1000), ToHost: badline.Noise(2, 1000)}
	proxy := boardtest.NewProxy(t, boardtest.Start(t, boardtest.Model(t)).Port(), line)
	client := boardtest.Connect(t, proxy.Port, board.Options{})
	const counter, minusOne, zero = 4, 5, 6
	must(t, client.Flash(t.Context(), slxs.Image{minusOne, counter, zero, 0, slxs.TopBit, slxs.WordMask, 0, 0}))

	var order []int
	lost := 0
	var requests []pipeline.Request
	for i := range runs {
		done := func(outcome pipeline.Outcome, state wire.State) {
			order = append(order, i)
			if outcome == pipeline.Lost {
				lost++
			} else if want := slxs.TopBit + slxs.Word(i+1); state.LastValue != want {
				t.Errorf("run %d wrote %#x, want %#x", i, state.LastValue, want)
			}
		}
		requests = append(requests, pipeline.Set(wire.State{}), pipeline.Run(1, 1000, done))
	}
	must(t, client.Pipeline().Exchange(t.Context(), slices.Values(requests)))
	if len(order) != runs || !slices.IsSorted(order) {
		t.Errorf("got ends in the order %v, want each of %d once", order, runs)
	}
	if lost == 0 || client.Stats().Retries == 0 {
		t.Errorf("got %d lost answers and %d retries, want some of both", lost, client.Stats().Retries)
	}
}

func TestAPipelineReportsARefusal(t *testing.T) {
	client := boardtest.Board(t)
	must(t, client.Flash(t.Context(), boardtest.Assemble(t, boardtest.Endless).Image))
	var got []pipeline.Outcome
	requests := []pipeline.Request{
		pipeline.Run(wire.MaxCount, 0, func(outcome pipeline.Outcome, _ wire.State) { got = append(got, outcome) }),
		pipeline.Hash(0, 1, func(outcome pipeline.Outcome, _ wire.Digest) { got = append(got, outcome) }),
	}
	must(t, client.Pipeline().Exchange(t.Context(), slices.Values(requests)))
	if want := []pipeline.Outcome{pipeline.Answered, pipeline.Refused}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
