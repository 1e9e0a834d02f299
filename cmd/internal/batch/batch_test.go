//go:build unix

package batch_test

import (
	"errors"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/cmd/internal/batch"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/verdict"
	"slxs/internal/testkit/badline"
)

func TestEachCaseGivesWhatAFreshLoadWould(t *testing.T) {
	client := connect(t, startBoard(t, nil))
	for seed := range uint64(12) {
		w := randomWorkload(seed, 50)
		w.mustPass(t, w.onBoard(t, client))
		var results []batch.Result
		must(t, w.batch(&results).OnReference(t.Context()))
		w.mustPass(t, results)
	}
}

func TestAnAESCaseTakesFewBytes(t *testing.T) {
	meter := badline.NewMeter(startBoard(t, nil))
	client := connect(t, meter)
	aesWorkload(t, 1).onBoard(t, client)
	w := aesWorkload(t, 128)
	bytes := meter.Cost(func() { w.mustPass(t, w.onBoard(t, client)) })
	if got := bytes / len(w.cases); got > 400 {
		t.Errorf("got %d bytes a case, want at most 400", got)
	}
}

// countdown takes cycles in proportion to each n. With n = 0 it is as quick as with 1.
func countdown(t *testing.T, maxCycles uint64, counts ...slxs.Word) workload {
	program := assemble(t, `n: 0
		turns: 0
		_main: -1, turns, _zero;
		       1, n, _zero, done;
		       _zero, _zero, _zero, _main;
		done:  _zero, _zero, _zero, done;`)
	n, turns := address(t, program, "n"), int(address(t, program, "turns"))
	w := workload{image: program.Image, maxCycles: maxCycles}
	for _, count := range counts {
		w.cases = append(w.cases, batch.Case{
			Inputs:  []batch.Input{{Addr: n, Words: []slxs.Word{count}}},
			Outputs: []board.Range{{Start: turns, End: turns + 1}},
		})
	}
	return w
}

func TestLongRunsAmongShortOnes(t *testing.T) {
	w := countdown(t, 50_000, 3, 12_000, 5, 60_000, 1)
	w.mustPass(t, w.onBoard(t, connect(t, startBoard(t, nil))))
}

func TestANoisyLineLosesNoCase(t *testing.T) {
	line := badline.Line{ToBoard: badline.Noise(1, 2000), ToHost: badline.Noise(2, 2000)}
	client := connectOver(t, line, startBoard(t, nil))
	w := randomWorkload(1, 300)
	w.cases[7].Outputs = []board.Range{{Start: 0, End: 4000}} // it never crosses without a loss
	w.mustPass(t, w.onBoard(t, client))
	if client.Stats().Retries == 0 {
		t.Error("the line lost nothing")
	}
}

func TestAnErrorFollowsTheEarlierResults(t *testing.T) {
	client := connect(t, startBoard(t, nil))
	w := randomWorkload(1, 3)
	bad := errors.New("bad case")
	var results []batch.Result
	b := w.batch(&results)
	b.Cases = func(yield func(batch.Case, error) bool) {
		w.all()(yield)
		yield(batch.Case{}, bad)
	}
	if err := b.OnBoard(t.Context(), verdict.OnPort(target.Choice{}, client)); !errors.Is(err, bad) {
		t.Errorf("got %v, want %v", err, bad)
	}
	w.mustPass(t, results)
}

var usbLine = badline.Line{Baud: 1_000_000, Delay: 8 * time.Millisecond}

func BenchmarkAESVectors(b *testing.B) {
	const cases = 512
	noisy := usbLine
	noisy.ToBoard, noisy.ToHost = badline.Noise(1, 2000), badline.Noise(2, 2000)
	for name, line := range map[string]badline.Line{"clean": usbLine, "noisy": noisy} {
		b.Run(name, func(b *testing.B) {
			client := connectOver(b, line, startBoard(b, nil))
			w := aesWorkload(b, cases)
			for b.Loop() {
				w.mustPass(b, w.onBoard(b, client))
			}
			reportEach(b, client, cases)
		})
	}
}

func BenchmarkAESVectorsFlashedEach(b *testing.B) {
	client := connectOver(b, usbLine, startBoard(b, nil))
	w := aesWorkload(b, 8)
	for b.Loop() {
		for _, c := range w.cases {
			_, err := cosim.Run(b.Context(), client, c.Image(w.image), cosim.Options{MaxCycles: w.maxCycles})
			must(b, err)
		}
	}
	reportEach(b, client, len(w.cases))
}

func reportEach(b *testing.B, client *board.Board, cases int) {
	total := float64(cases * b.N)
	traffic := client.Stats().BytesSent + client.Stats().BytesReceived
	b.ReportMetric(float64(traffic)/total, "bytes/case")
	b.ReportMetric(1000*b.Elapsed().Seconds()/total, "ms/case")
}
