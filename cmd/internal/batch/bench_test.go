//go:build unix

package batch_test

import (
	"testing"
	"time"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/internal/testkit/badline"
)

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
