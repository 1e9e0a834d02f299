//go:build unix

package board_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/internal/testkit/badline"
	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

func timed(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds()
}

func traffic(b *board.Board) int { return b.Stats().BytesSent + b.Stats().BytesReceived }

// thousandWords is an endless program, padded with random data.
func thousandWords(b *testing.B) slxs.Image {
	image := boardtest.RandomImage(1, 1000)
	copy(image, boardtest.Assemble(b, boardtest.Endless).Image)
	return image
}

func compare(b *testing.B, client *board.Board, image slxs.Image, cycles uint64) *cosim.Result {
	result, err := cosim.Run(b.Context(), client, image, cosim.Options{MaxCycles: cycles})
	must(b, err)
	return result
}

func flashAndRun(b *testing.B, client *board.Board, image slxs.Image, cycles uint64) {
	must(b, client.Flash(b.Context(), image))
	_, err := client.Run(b.Context(), cycles, nil)
	must(b, err)
}

func BenchmarkWireBytes(b *testing.B) {
	full := boardtest.RandomImage(1, slxs.MemoryWords)
	for name, work := range map[string]func(*board.Board){
		"flash-65536":  func(c *board.Board) { must(b, c.Flash(b.Context(), full)) },
		"flash-1000":   func(c *board.Board) { must(b, c.Flash(b.Context(), thousandWords(b))) },
		"cosim-250000": func(c *board.Board) { compare(b, c, thousandWords(b), 250_000) },
	} {
		b.Run(name, func(b *testing.B) {
			simulated := boardtest.Start(b, boardtest.Model(b))
			bytes := 0
			for b.Loop() {
				client := boardtest.Connect(b, simulated.Port(), board.Options{})
				work(client)
				bytes = max(bytes, traffic(client))
				client.Close()
			}
			b.ReportMetric(float64(bytes), "bytes")
		})
	}
}

func BenchmarkFlashWithLatency(b *testing.B) {
	line := badline.Line{Baud: 1_000_000, Delay: 8 * time.Millisecond}
	proxy := boardtest.NewProxy(b, boardtest.Start(b, boardtest.Model(b)).Port(), line)
	image := boardtest.RandomImage(1, slxs.MemoryWords)
	for b.Loop() {
		client := boardtest.Connect(b, proxy.Port, board.Options{})
		must(b, client.Flash(b.Context(), image))
		client.Close()
	}
	wireSeconds := float64(10*wire.PackedBytes(len(image))) / float64(line.Baud)
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/wireSeconds, "x-wire-time")
}

func BenchmarkCosimAgainstRun(b *testing.B) {
	client := boardtest.Board(b)
	image := thousandWords(b)
	var plain, checked float64
	for b.Loop() {
		for range 3 {
			plain += timed(func() { flashAndRun(b, client, image, 5_000_000) })
			checked += timed(func() { compare(b, client, image, 5_000_000) })
		}
	}
	b.ReportMetric(checked/plain, "x-run-time")
}

func BenchmarkBoardAgainstBareCore(b *testing.B) {
	const clocks = 25_000_000
	files := rtl.Embedded()
	for _, name := range []string{"bare.v", "bare.cpp"} {
		text, err := os.ReadFile(filepath.Join("testdata", name))
		must(b, err)
		files[name] = text
	}
	dir := tooltest.Workspace(b, files)
	tooltest.Run(b, dir, "verilator", "--cc", "--exe", "--build", "-O3", "--x-assign", "fast", "-Wno-lint",
		"-MAKEFLAGS", "OPT_FAST=-O2", "bare.v", "bare.cpp")
	client := boardtest.Board(b)
	image := thousandWords(b)
	var bare, whole float64
	for b.Loop() {
		bare += timed(func() { tooltest.Run(b, dir, filepath.Join(dir, "obj_dir", "Vbare"), fmt.Sprint(clocks)) })
		whole += timed(func() { flashAndRun(b, client, image, clocks/5) })
	}
	b.ReportMetric(clocks/1e6*float64(b.N)/bare, "bare-Mclocks/s")
	b.ReportMetric(clocks/1e6*float64(b.N)/whole, "board-Mclocks/s")
	b.ReportMetric(100*bare/whole, "%-of-bare")
}

func BenchmarkFindingTheFirstWrongCycle(b *testing.B) {
	const cycles = 10_000_000
	fault := plant.Edit{
		File: "slxs_core.v",
		Old:  "diff_q ^ word0_i;",
		New:  "diff_q ^ word0_i ^ {16'd0, slxs_system.cycles == 9_999_000};",
	}
	client := boardtest.Board(b, fault)
	image := thousandWords(b)
	var run, search float64
	for b.Loop() {
		run += timed(func() { flashAndRun(b, client, image, cycles) })
		search += timed(func() {
			d := compare(b, client, image, cycles).Divergence
			if d.Cycle != 9_999_001 {
				b.Fatalf("got %+v, want cycle 9,999,001", d)
			}
		})
	}
	b.ReportMetric(search/run, "x-run-time")
}
