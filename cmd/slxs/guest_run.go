package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/hex"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/guest"
	"slxs/guest/fortis"
	"slxs/internal/text"
	"slxs/refsim"
)

type guestReport struct {
	Output  string `json:"output"`
	Steps   uint64 `json:"steps"`
	Halted  bool   `json:"halted"`
	Address int    `json:"address"`
	Source  string `json:"source,omitempty"`
	Cycles  uint64 `json:"cycles,omitempty"`
	Error   string `json:"error,omitempty"`
}

func (con *console) guestRun(c *cli.Context) error {
	name, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	on, err := guestPlace(c)
	if err != nil {
		return err
	}
	p, _, err := loadGuest(name, c.String("machine"))
	if err != nil {
		return err
	}
	if slices.ContainsFunc(p.ROM, func(target int) bool { return target >= 2*len(p.Memory) }) {
		con.notef("slxs: warning: a jump target lies past the end of %s; it may be cut short, or no Fortis binary", name)
	}
	input, err := con.guestInput(c)
	if err != nil {
		return err
	}

	var result guest.Result
	var cycles uint64
	var echo io.Writer = con.stdout
	if con.json {
		echo = io.Discard
	}
	switch typed := !c.IsSet("input") && !c.IsSet("input-file") && isTerminal(con.stdin); {
	case on == "go" && typed && p.Machine == fortis.Machine{}:
		result, err = guest.Run(c.Context, p, typedLines{c.Context, bufio.NewReader(con.stdin)}, echo, countOf(c, "max-steps"))
	case on == "go":
		result, err = guest.Run(c.Context, p, bytes.NewReader(input), echo, countOf(c, "max-steps"))
	default:
		result, cycles, err = con.runHosted(c, on == "board", p, input)
		con.progress.clear()
		_, _ = echo.Write(result.Output) // finish reports the error
	}
	if err != nil {
		return err
	}

	report := guestReport{Output: hex.EncodeToString(result.Output), Steps: result.Steps, Halted: result.Status == guest.Halted,
		Address: result.Addr, Source: p.Lines[result.Addr].String(), Cycles: cycles}
	if err = guestError(name, p, result); err != nil {
		report.Error = err.Error()
	}
	con.printJSON(report)
	return err
}

func guestPlace(c *cli.Context) (string, error) {
	on := c.String("on")
	for _, flag := range []string{"port", "rtl"} {
		if c.IsSet(flag) && cmp.Or(on, "board") != "board" {
			return "", fmt.Errorf("--%s needs --on board", flag)
		} else if c.IsSet(flag) {
			on = "board"
		}
	}
	if on = cmp.Or(on, "go"); on != "go" && on != "refsim" && on != "board" {
		return "", fmt.Errorf("--on must be go, refsim or board, not %q", on)
	}
	return on, nil
}

// runHosted runs the guest's SLXS interpreter on the reference, or co-simulates it on a board.
func (con *console) runHosted(c *cli.Context, onBoard bool, p *guest.Program, input []byte) (result guest.Result, cycles uint64, err error) {
	hosted, err := guest.Host(p, input, countOf(c, "max-steps"))
	if err != nil {
		return result, 0, err
	}
	var memory *slxs.Memory
	if onBoard {
		memory, cycles, err = con.cosimHosted(c, hosted)
	} else {
		machine := refsim.New(hosted.Image)
		err = con.simulate(c.Context, machine, hosted.MaxCycles())
		memory, cycles = &machine.Mem, machine.Cycles
	}
	if err != nil {
		return result, 0, err
	}
	return hosted.Result(memory), cycles, nil
}

func (con *console) cosimHosted(c *cli.Context, hosted *guest.Hosted) (memory *slxs.Memory, cycles uint64, err error) {
	t, err := con.target(c, "")
	if err != nil {
		return nil, 0, err
	}
	t.announce()
	err = t.with(c.Context, func(b *board.Board) error {
		result, err := cosim.Run(c.Context, b, hosted.Image, cosim.Options{MaxCycles: hosted.MaxCycles()})
		if err != nil {
			return err
		}
		if !result.Match {
			return &exitError{exitFailed, fmt.Errorf("mismatch: the interpreter on %s\n%s", b.Name(), result.Explain(&hosted.Program))}
		}
		con.notef("match: %s compared on %s", text.Count(result.Board.Cycles, "cycle"), b.Name())
		memory, cycles = result.Memory, result.Board.Cycles
		return nil
	})
	return memory, cycles, err
}

func guestError(name string, p *guest.Program, r guest.Result) error {
	place, excerpt := name, ""
	if line, known := p.Lines[r.Addr]; known {
		place, excerpt = line.String(), "\n    "+text.Clip(line.Text, 200)
	}
	switch r.Status {
	case guest.Halted:
		return nil
	case guest.StepLimit:
		return &exitError{exitLimit, fmt.Errorf("%s: the guest did not halt within %s, and stands at address 0x%03x; --max-steps raises the limit",
			place, text.Count(r.Steps, "step"), r.Addr)}
	}
	return &exitError{exitFailed, fmt.Errorf("%s: %v at address 0x%03x, in step %d%s", place, r.Status, r.Addr, r.Steps, excerpt)}
}
