package rtl

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

func simulateUART(t *testing.T, clockHz, baud, skew int) string {
	compiled := filepath.Join(t.TempDir(), "uart")
	tooltest.Run(t, "", "iverilog", "-o", compiled,
		fmt.Sprint("-Puart_tb.CLOCK_HZ=", clockHz), fmt.Sprint("-Puart_tb.BAUD=", baud),
		fmt.Sprint("-Puart_tb.SKEW=", skew), "testdata/uart_tb.v", "slxs_uart_rx.v", "slxs_uart_tx.v")
	return tooltest.Run(t, "", "vvp", "-n", compiled)
}

func TestUARTBearsTwoPercentAtRealDividers(t *testing.T) {
	for _, clockHz := range []int{24_000_000, 30_000_000} {
		for _, baud := range []int{115_200, 1_000_000, 3_000_000} {
			t.Run(fmt.Sprint(clockHz, "/", baud), func(t *testing.T) {
				t.Parallel()
				for _, skew := range []int{-20, 20} {
					if got := simulateUART(t, clockHz, baud, skew); !strings.Contains(got, "512 good, 0 bad") {
						t.Errorf("skew %d: %s", skew, got)
					}
				}
			})
		}
	}
	if got := simulateUART(t, 30_000_000, 3_000_000, 100); strings.Contains(got, " 0 bad") {
		t.Errorf("10%% off passes too: %s", got)
	}
}

// 30 MHz misses these rates by 1.4% to 1.7%, and the adapter may be 1% off as well.
func TestUARTBearsRatesThatTheClockMisses(t *testing.T) {
	for _, baud := range []int{921_600, 1_843_200, 3_686_400} {
		t.Run(fmt.Sprint(baud), func(t *testing.T) {
			t.Parallel()
			for _, skew := range []int{-10, 10} {
				if got := simulateUART(t, 30_000_000, baud, skew); !strings.Contains(got, "512 good, 0 bad") {
					t.Errorf("skew %d: %s", skew, got)
				}
			}
		})
	}
}

// The dividers are the least, an odd one, those about a power of two, and those of 24 and 30 MHz at usual rates.
func TestUARTKeepsTimeToTheClock(t *testing.T) {
	for _, half := range []string{"uart_rx", "uart_tx"} {
		for _, divider := range []int{4, 5, 8, 10, 16, 17, 24, 30, 33, 208, 260} {
			t.Run(fmt.Sprint(half, "/", divider), func(t *testing.T) {
				t.Parallel()
				compiled := filepath.Join(t.TempDir(), half)
				tooltest.Run(t, "", "iverilog", "-o", compiled, fmt.Sprintf("-P%s_tb.DIVIDER=%d", half, divider),
					"testdata/"+half+"_tb.v", "slxs_"+half+".v")
				if got := tooltest.Run(t, "", "vvp", "-n", compiled); !strings.HasPrefix(got, "PASS") {
					t.Error(got)
				}
			})
		}
	}
}
