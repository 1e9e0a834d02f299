package main

import (
	"fmt"
	"os/exec"
	"syscall"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// The memory is that of the largest process.
func BenchmarkTVLA(b *testing.B) {
	tooltest.Need(b, "verilator")
	measure := func(b *testing.B, traces int) (peakKB float64) {
		tvla := exec.Command("slxs", "tvla", "aes", "--vary", "block", "--traces", fmt.Sprint(traces))
		if output, _ := tvla.CombinedOutput(); tvla.ProcessState.ExitCode() != 1 {
			b.Fatalf("want a leak, got %s", output)
		}
		return float64(tvla.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	}
	measure(b, 100) // fills the cache
	for _, traces := range []int{2_000, 20_000} {
		b.Run(fmt.Sprint(traces), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(measure(b, traces)/1024, "peak-MB")
			}
			b.ReportMetric(float64(traces*b.N)/b.Elapsed().Seconds(), "traces/s")
		})
	}
}
