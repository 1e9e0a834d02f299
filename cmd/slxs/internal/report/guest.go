package report

import (
	"encoding/hex"
	"fmt"

	"slxs/cmd/internal/job"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/guest"
	"slxs/internal/text"
)

type guestAsmJSON struct {
	File    string `json:"file"`
	Bytes   int    `json:"bytes"`
	Machine string `json:"machine"`
}

type guestRunJSON struct {
	Output  string `json:"output"`
	Steps   uint64 `json:"steps"`
	Halted  bool   `json:"halted"`
	Address int    `json:"address"`
	Source  string `json:"source,omitempty"`
	Cycles  uint64 `json:"cycles,omitempty"`
	Error   string `json:"error,omitempty"`
}

// GuestAsm writes a guest's binary to a file.
func GuestAsm(con *console.Console, p *guest.Program, file string) error {
	if err := con.WriteOutput(file, p.Binary); err != nil {
		return err
	}
	con.Printf("wrote %s: %s for %s", file, text.Count(len(p.Binary), "byte"), p.Machine.Name())
	con.PrintJSON(guestAsmJSON{File: file, Bytes: len(p.Binary), Machine: p.Machine.Name()})
	return nil
}

// GuestRun shows a guest's ending as JSON, and returns its error. As text, its output has been echoed already.
func GuestRun(con *console.Console, e *job.GuestEnding) error {
	out := guestRunJSON{
		Output:  hex.EncodeToString(e.Output),
		Steps:   e.Steps,
		Halted:  e.Status == guest.Halted,
		Address: e.Addr,
		Source:  e.Source.String(),
		Cycles:  e.Cycles,
	}
	err := e.Err()
	if err != nil {
		out.Error = hint.Message(err)
	}
	con.PrintJSON(out)
	return err
}

// GuestFault shows a board that failed as it ran a guest, and returns that as an error.
func GuestFault(con *console.Console, j job.GuestRun, fault *job.GuestFault) error {
	line := verdict.NewCommand("guest", "run").File(j.File).Flag("--input", hex.EncodeToString(j.Input))
	if j.Machine != nil {
		line.Add("--machine", j.Machine.Name())
	}
	line.Add("--max-steps", fmt.Sprint(j.MaxSteps), "--on", "board").Board(fault.Board).AnyClocks(j.AnyClocks)
	explanation := withClocksHint(fault.Error(), fault.Verdict)
	if fault.Mismatched() {
		explanation = fmt.Sprintf("%s: the interpreter on %s\n%s", mismatch, fault.Port, explanation)
	}
	return endedByFault(con, explanation, j.File, divergence(fault.Verdict, &fault.Interpreter.Symbols, line.String()))
}
