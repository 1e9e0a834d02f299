package main

import (
	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/internal/text"
)

const match, mismatch = "match", "mismatch"

// traffic is what has crossed the link since it was opened.
type traffic struct {
	BytesSent     int `json:"bytes_sent"`
	BytesReceived int `json:"bytes_received"`
	Retries       int `json:"retries"`
}

type cosimReport struct {
	Program     string            `json:"program,omitempty"`
	Board       string            `json:"board"`
	Result      string            `json:"result"`
	Cycles      uint64            `json:"cycles"`
	Clocks      uint64            `json:"clocks"`
	Halted      bool              `json:"halted"`
	Vars        map[string]change `json:"vars,omitempty"`
	Divergence  *divergenceReport `json:"divergence"`
	Differences []wordReport      `json:"differences,omitempty"`
	Programs    []cosimReport     `json:"programs,omitempty"`
	Examples    bool              `json:"built_in_examples,omitempty"`
	traffic
}

type divergenceReport struct {
	Kind      cosim.Kind     `json:"kind"`
	Cycle     uint64         `json:"cycle"`
	PC        slxs.Addr      `json:"pc"`
	Source    string         `json:"source"`
	Expected  *cosim.Outcome `json:"expected"`
	Actual    *cosim.Outcome `json:"actual"`
	Window    cosim.Window   `json:"window"`
	Reproduce string         `json:"reproduce"`
}

type wordReport struct {
	Addr     slxs.Addr `json:"addr"`
	Name     string    `json:"name"`
	Expected slxs.Word `json:"expected"`
	Actual   slxs.Word `json:"actual"`
}

func (con *console) reportCosim(c *cli.Context, b *board.Board, p *program, result *cosim.Result) cosimReport {
	got := result.Board
	report := cosimReport{Program: p.name, Board: b.Name(), Result: match, Cycles: got.Cycles, Clocks: got.Clocks, Halted: got.Halted, traffic: traffic(b.Stats())}
	if result.Match {
		end, rest := "halted", ", the rest checked by hash"
		if !got.Halted {
			end = "stopped at the limit"
		}
		if result.WordsRead == slxs.MemoryWords {
			rest = ""
		}
		con.verdictf(true, match, ": %s on %s, %s compared (%s), %s\n  %s read back%s", p.name, b.Name(),
			text.Count(got.Cycles, "cycle"), text.Count(got.Clocks, "clock"), end, text.Count(result.WordsRead, "word"), rest)
		report.Vars = con.showVariables(p, result.Memory)
		return report
	}

	d := result.Divergence
	report.Result = mismatch
	report.Divergence = &divergenceReport{
		Kind: d.Kind, Cycle: d.Cycle, PC: d.Instruction.PC, Source: p.SpanAt(d.Instruction.PC).Line.String(), Window: d.Window,
		Reproduce: reproduceCommand(c, p.name, d.Window.Last),
	}
	if d.Kind != cosim.Transient {
		report.Divergence.Expected, report.Divergence.Actual = &d.Expected, &d.Actual
	}
	for _, word := range result.Differences {
		report.Differences = append(report.Differences, wordReport{word.Addr, p.WordName(word.Addr), word.Expected, word.Actual})
	}
	con.verdictf(false, mismatch, ": %s on %s\n%s", p.name, b.Name(), result.Explain(&p.Program))
	con.printf("to reproduce:\n  %s", report.Divergence.Reproduce)
	report.Vars = con.showVariables(p, result.Memory)
	return report
}
