package report

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"slxs"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/prove"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/hint"
	"slxs/internal/atomicfile"
	"slxs/internal/describe"
	"slxs/internal/text"
)

// The files that a fault of a proof is saved in.
const (
	ProofProgram = "fault.txt"
	ProofWave    = "fault.vcd"
)

const outsideProof = "the banks, the monitor and the rest of the system; timing on an FPGA; faults of Yosys and ABC"

type proveJSON struct {
	Verdict      prove.Verdict `json:"verdict"`
	Depth        int           `json:"depth"`
	Instructions int           `json:"instructions"`
	Reason       string        `json:"reason,omitempty"`
	Outside      string        `json:"outside"`
	Cached       bool          `json:"cached"`
	AnyClocks    bool          `json:"any_clocks,omitempty"`
	*proofFaultJSON
}

type proofFaultJSON struct {
	Rule       string          `json:"rule"`
	Steps      []string        `json:"steps"`
	Confirmed  bool            `json:"confirmed"`
	File       string          `json:"file,omitempty"`
	Wave       string          `json:"wave,omitempty"`
	Divergence *divergenceJSON `json:"divergence,omitempty"`
	Reproduce  string          `json:"reproduce"`
}

// A Proof shows the verdict on a core.
type Proof struct {
	con     *console.Console
	job     prove.Proof
	saveDir string
	strict  bool
	junit   *junitStream // nil if none is wanted
}

// NewProof returns the report of a job. junitPath may be empty.
func NewProof(con *console.Console, j prove.Proof, saveDir, junitPath string, strict bool) *Proof {
	r := &Proof{con: con, job: j, saveDir: saveDir, strict: strict}
	if junitPath != "" {
		r.junit = newJUnitStream("slxs prove", junitPath)
	}
	return r
}

// Finish shows the result, and returns an error for a fault. After trouble there is no verdict.
func (r *Proof) Finish(result *prove.Result, trouble error) error {
	if trouble != nil {
		return cmp.Or(trouble, r.junit.finish(r.con, trouble))
	}
	out := proveJSON{Verdict: result.Verdict, Depth: result.Depth, Reason: result.Reason, Outside: outsideProof}
	out.Instructions = result.Depth / max(result.Gap, 1)
	out.Cached, out.AnyClocks = result.Cached, r.job.AnyClocks
	if result.Cached {
		r.con.Notef("this design has been searched before, so the result is from the cache")
	}

	entry := junitCase{Class: "prove", Name: cmp.Or(r.job.Board.RTL, "built-in")}
	var ending error
	switch result.Verdict {
	case prove.Proven:
		r.con.Printf("outside the proof: %s", outsideProof)
		r.con.Verdictf(true, "proven", ": the core keeps the contract in runs of any length; %s", r.timing(result))
	case prove.Bounded:
		summary := fmt.Sprintf("no fault within %s of reset, which is about %s; %s",
			text.Count(result.Depth, "clock"), text.Count(out.Instructions, "instruction"), r.timing(result))
		r.con.Printf("no proof: %s\noutside the search: longer runs; %s", result.Reason, outsideProof)
		r.con.Printf("bounded: %s", summary)
		problem := &junitProblem{Summary: "bounded: " + summary, Text: result.Reason}
		entry.Skipped = problem
		if r.strict {
			entry.Skipped, entry.Failure = nil, problem
			ending = failure.Limit.Of(console.ErrShown)
		}
	case prove.Faulty:
		var whole string
		out.proofFaultJSON, whole = r.fault(result.Fault)
		r.con.Verdictf(false, "fault", ": %s", whole)
		entry.Failure = &junitProblem{Summary: result.Fault.Rule.Broken, Text: whole}
		ending = console.ErrFailed
	}
	if err := cmp.Or(r.junit.add(entry), r.junit.finish(r.con, nil)); err != nil {
		return err
	}
	r.con.PrintJSON(out)
	return ending
}

func (r *Proof) timing(result *prove.Result) string {
	if r.job.AnyClocks {
		return describe.ClocksNotChecked
	}
	return "each instruction is held to " + text.Count(result.Clocks, "clock")
}

// fault saves a fault's files, and returns it as JSON and as text.
func (r *Proof) fault(f *prove.Fault) (*proofFaultJSON, string) {
	out := &proofFaultJSON{Rule: f.Rule.Name, Steps: f.Steps, Confirmed: f.Confirmed != nil}
	out.Wave = r.save(ProofWave, f.Wave)
	again := verdict.NewCommand("prove").Flag("--rtl", r.job.Board.RTL).Flag("--define", r.job.Board.Defines...)
	again.AnyClocks(r.job.AnyClocks)
	if r.job.Time != prove.DefaultTime {
		again.Add("--time", r.job.Time.String())
	}
	out.Reproduce = again.String()

	lines := []string{fmt.Sprintf("the rule %q is broken: %s", f.Rule.Name, f.Rule.Broken)}
	if v := f.Confirmed; v != nil {
		rows := v.Image.Memory().Dump(slxs.RowWords)
		out.File = r.save(ProofProgram, fmt.Appendf(nil, "-- fault: %s\n%s", f.Rule.Broken, rows))
		if out.File != "" {
			out.Reproduce = v.Reproduce(out.File, load.Options{})
		}
		out.Divergence = divergence(v, new(slxs.Symbols), out.Reproduce)
		lines = append(lines, "a program shows it on the simulated board:", v.Explain(&slxs.Program{Image: v.Image}))
	} else {
		os.Remove(filepath.Join(r.saveDir, ProofProgram)) // that of an earlier fault would pass for this one's
		lines = append(lines, "  "+strings.Join(f.Steps, "\n  "), "not confirmed by simulation: "+f.Unconfirmed)
	}
	if f.Rule.Name == prove.ClocksRule {
		lines = append(lines, "hint: "+hint.ProofClocks)
	}
	if out.Wave != "" {
		lines = append(lines, "the core's ports, clock by clock, are in "+out.Wave)
	}
	return out, strings.Join(append(lines, verdict.ToReproduce("", out.Reproduce)), "\n")
}

// save returns the file's path, or "" if it could not be written. The verdict stands all the same.
func (r *Proof) save(name string, data []byte) string {
	path := filepath.Join(r.saveDir, name)
	if err := atomicfile.Write(path, data); err != nil {
		r.con.Warn(fmt.Errorf("the fault is not saved: %w", err))
		return ""
	}
	return path
}
