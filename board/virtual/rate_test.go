package virtual_test

import (
	"errors"
	"strings"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/virtual"
	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// Each is switched on by a plusarg.
var uartFaults = []plant.Edit{
	{File: "slxs_uart_tx.v", Old: "{1'b0, shift_q};\n      timer_q <= FULL[WIDTH-1:0];", New: `{1'b0, shift_q};
      timer_q <= $test$plusargs("long_bits") ? FULL + 1 : $test$plusargs("short_stop") && shift_q == 1 ? 24 : FULL;`},
	{File: "slxs_uart_rx.v", Old: "timer_q <= HALF[WIDTH-1:0];",
		New: `timer_q <= $test$plusargs("late") ? 27 : $test$plusargs("early") ? 2 : HALF;`},
}

func TestARealRateShowsAFaultyUART(t *testing.T) {
	tooltest.Need(t, "verilator")
	model, err := virtual.Build(t.Context(), virtual.Options{
		Sources: plant.In(t, rtl.Embedded(), uartFaults...),
		Rate:    virtual.Rate{ClockHz: 30_000_000, Baud: 1_000_000},
	})
	if err != nil {
		t.Fatal(err)
	}
	const lost = "the receiver loses or misreads bytes"
	for _, c := range []struct {
		fault  string
		sender virtual.Sender
		want   string
	}{
		{"none", virtual.Sender{Pauses: true}, ""},
		{"none", virtual.Sender{SlowPercent: 2}, ""},
		{"none", virtual.Sender{SlowPercent: -2}, ""},
		{"long_bits", virtual.Sender{}, "sends 6 bits in 186 clocks, not 180"},
		{"short_stop", virtual.Sender{}, "sends a stop bit in 26 clocks, not 30"},
		{"early", virtual.Sender{}, ""},
		{"early", virtual.Sender{SlowPercent: 2}, lost},
		{"late", virtual.Sender{}, ""},
		{"late", virtual.Sender{SlowPercent: -2}, lost},
	} {
		power := virtual.Power{Seed: 1, InTurn: true, MustAnswer: true, Sender: c.sender, Args: []string{"+" + c.fault}}
		err := model.With(t.Context(), power, board.Options{}, func(_ *virtual.Board, b *board.Board) error {
			return b.Read(t.Context(), new(slxs.Memory), board.Range{End: 8})
		})
		var failure *virtual.Failure
		failsAsWanted := errors.As(err, &failure) && strings.Contains(failure.Text, c.want)
		if c.want == "" && err != nil || c.want != "" && !failsAsWanted {
			t.Errorf("fault %s, sender %+v: got %v, want %q", c.fault, c.sender, err, c.want)
		}
	}
}
