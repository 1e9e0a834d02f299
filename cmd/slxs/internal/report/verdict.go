package report

import (
	"errors"
	"fmt"

	"slxs"
	"slxs/board/cosim"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/describe"
)

// What every command that runs on a board says of a verdict.

type divergenceJSON struct {
	Kind      cosim.Kind     `json:"kind"`
	Cycle     uint64         `json:"cycle"`
	PC        slxs.Addr      `json:"pc"`
	Source    string         `json:"source"`
	Expected  *cosim.Outcome `json:"expected"`
	Actual    *cosim.Outcome `json:"actual"`
	Window    cosim.Window   `json:"window"`
	Reproduce string         `json:"reproduce"`
	causeJSON
}

// causeJSON holds what is known of a fault besides its cycle.
type causeJSON struct {
	Monitor      *cosim.MonitorFault `json:"monitor,omitempty"`
	Misreport    *cosim.Misreport    `json:"misreport,omitempty"`
	Resumed      bool                `json:"resumed,omitempty"`
	NeedsPowerUp bool                `json:"needs_power_up,omitempty"`
}

// divergence returns the first fault of a verdict that failed.
func divergence(v *verdict.Verdict, symbols *slxs.Symbols, reproduce string) *divergenceJSON {
	d := v.Fault()
	out := &divergenceJSON{Kind: d.Kind, Cycle: d.Cycle, PC: d.Instruction.PC, Window: d.Window, Reproduce: reproduce}
	out.Monitor, out.Misreport = d.Monitor, d.Misreport
	out.Resumed, out.NeedsPowerUp = d.Resumed, d.NeedsPowerUp
	if d.Cycle > 0 {
		out.Source = symbols.SpanAt(out.PC).Line.String()
	}
	if v.Mismatched() && d.Located() {
		out.Expected, out.Actual = &d.Expected, &d.Actual
	}
	return out
}

// faultJSON is the result of a command that a fault of the board has ended.
type faultJSON struct {
	Error      string          `json:"error"`
	Divergence *divergenceJSON `json:"divergence"`
}

// endedByFault prints the fault as JSON, and returns it as an error.
func endedByFault(con *console.Console, explanation, input string, d *divergenceJSON) error {
	message := explanation + "\n" + verdict.ToReproduce(input, d.Reproduce)
	con.PrintJSON(faultJSON{Error: explanation, Divergence: d})
	return failure.Check.Of(errors.New(message))
}

// Disagreement words the verdict on a program that a board has left in the debugger.
func Disagreement(j job.Debug, p *load.Program, v *verdict.Verdict) string {
	if v.Passed() {
		return "run afresh up to here, the program matches, so the fault needs this session's stops or changes"
	}
	explanation := withClocksHint(v.Explain(&p.Program), v)
	reproduce := verdict.ToReproduce(p.Name, v.Reproduce(p.Name, j.Program.Options))
	return "run afresh, the program fails too:\n" + explanation + "\n" + reproduce
}

// timingJSON is empty if each instruction's clocks were checked.
type timingJSON struct {
	AnyClocks     bool    `json:"any_clocks,omitempty"`
	AverageClocks float64 `json:"average_clocks,omitempty"` // a cycle; absent if none ran
	TotalOnly     bool    `json:"total_clocks_only,omitempty"`
}

func timing(anyClocks, totalOnly bool, clocks, cycles uint64) timingJSON {
	out := timingJSON{AnyClocks: anyClocks, TotalOnly: totalOnly}
	if anyClocks && cycles > 0 {
		out.AverageClocks = float64(clocks) / float64(cycles)
	}
	return out
}

// caveat ends a verdict.
func (t timingJSON) caveat() string {
	switch {
	case t.TotalOnly:
		return "; " + describe.TotalClocksOnly
	case !t.AnyClocks:
		return ""
	case t.AverageClocks == 0:
		return "; " + describe.ClocksNotChecked
	}
	return fmt.Sprintf("; %s, %.2f a cycle on average", describe.ClocksNotChecked, t.AverageClocks)
}

// withClocksHint adds to the explanation of a mismatch, if only its clocks are wrong.
func withClocksHint(explanation string, v *verdict.Verdict) string {
	if v == nil {
		return explanation
	}
	advice := hint.Clocks(v.Result)
	if advice == "" {
		return explanation
	}
	return explanation + "\nhint: " + advice
}
