package cosim

import (
	"fmt"
	"strings"

	"slxs"
	"slxs/board/wire"
	"slxs/internal/describe"
	"slxs/internal/text"
)

const wordsShown = 16

// Summary says in one line what went wrong. It returns "" for a match.
func (r *Result) Summary() string {
	d := r.Divergence
	switch {
	case r.Match:
		return ""
	case d == nil:
		return "board and reference differ"
	case d.Kind == Monitor:
		return d.Monitor.Error()
	case d.Cycle == 0 && d.NeedsPowerUp:
		return "the first load after power-up fails its check, though later ones pass"
	case d.Cycle == 0:
		return "the board's memory does not hold what was written to it, before any cycle ran"
	case d.Kind == Transient:
		return "a transient fault: it did not repeat when the cycles were run again"
	case d.Kind == Intermittent:
		return "an intermittent fault: it repeats, but not always in the same cycle and way"
	}
	return fmt.Sprintf("first wrong cycle: %d, %s", d.Cycle, d.summary())
}

// Explain describes a mismatch in the program's own names. It returns "" for a match.
// If there is a Divergence, the first line is the Summary.
func (r *Result) Explain(p *slxs.Program) string {
	if r.Match {
		return ""
	}
	var out strings.Builder
	if r.Divergence != nil {
		out.WriteString(r.Summary() + "\n")
		r.explainDivergence(&out, p)
	}

	fmt.Fprintf(&out, "when the run stopped:\n  reference: %s\n  board:     %s",
		r.describeState(r.Reference), r.describeState(r.Board))
	if len(r.Differences) > 0 {
		fmt.Fprintf(&out, "\n  memory differs in %s:", text.Count(len(r.Differences), "word"))
	}
	if r.inferred {
		out.WriteString(" (worked out from a hash, and not read, since the board had moved on)")
	}
	for _, word := range r.Differences[:min(len(r.Differences), wordsShown)] {
		fmt.Fprintf(&out, "\n    %04x  %-16s reference 0x%05x, board 0x%05x",
			word.Addr, p.WordName(word.Addr), word.Expected, word.Actual)
	}
	if len(r.Differences) > wordsShown {
		fmt.Fprintf(&out, "\n    and %d more", len(r.Differences)-wordsShown)
	}
	return out.String()
}

func (r *Result) describeState(s wire.State) string {
	stop := describe.Stop(s.Halted, s.Cycles)
	if !r.AnyClocks {
		stop += ", " + text.Count(s.Clocks, "clock")
		if s.Mistimed {
			stop += " (an instruction took the wrong number)" // the total alone may look right
		}
	}
	return fmt.Sprintf("%s, PC 0x%04x, signature %016x", stop, s.PC, s.Signature)
}

func (r *Result) explainDivergence(out *strings.Builder, p *slxs.Program) {
	d := r.Divergence
	if d.Kind == Monitor {
		out.WriteString("  no cycle is blamed: a search would have to trust that command. Mend it, and run again\n")
	}
	if d.Cycle == 0 {
		return
	}
	if !d.Located() {
		fmt.Fprintf(out,
			"  it showed in cycles %d to %d; suspect timing, power, or state that a reset does not clear\n",
			d.Window.First, d.Window.Last)
		return
	}

	in := &d.Instruction
	fmt.Fprintf(out, "  at %s\n", p.Place(in.PC))
	out.WriteString(describe.Source(p.SpanAt(in.PC)))
	fmt.Fprintf(out, "  a: %s = %s\n  b: %s = %s\n  c: %s = %s\n",
		p.WordName(in.A), in.MemA.Describe(),
		p.WordName(in.B), in.MemB.Describe(),
		p.WordName(in.C), in.MemC.Describe())
	fmt.Fprintf(out, "  reference: %s\n  board:     %s\n", r.describe(d.Expected, p), r.describeBoard(p))
	if d.Resumed {
		out.WriteString("  the core was stopped just before this cycle; check how it stops and resumes\n")
	}
	if d.NeedsPowerUp {
		out.WriteString("  it repeats from power-up, but not on a board that has run; " +
			"look for state that neither a reset nor a start clears\n")
	}

	out.WriteString("the cycles up to it, on the reference:\n")
	first := d.Cycle - uint64(len(d.Before))
	for i, effect := range d.Before {
		out.WriteString(effect.Trace(p, first+uint64(i)) + "\n")
	}
	out.WriteString(in.Trace(p, d.Cycle) + "\n")
}

func (d *Divergence) summary() string {
	want, got := d.Expected, d.Actual
	switch {
	case d.Kind == Memory:
		return "a word changed that no instruction wrote"
	case d.Kind == Clocks:
		return "a wrong number of clocks"
	case got.Hung:
		return "the core hangs"
	case got.Overran && !want.Halted:
		return "the core retires more instructions than it was allowed"
	case want.Halted:
		return "the board does not halt"
	case got.Halted:
		return "the board halts too soon"
	case d.Misreport != nil:
		return d.Misreport.summary(want.write())
	case want.Addr != got.Addr:
		return "a write to the wrong address"
	case want.Value != got.Value:
		return "a wrong value"
	case want.NextPC != got.NextPC:
		return "a wrong branch"
	}
	return "a wrong signature"
}

func (r *Result) describe(o Outcome, p *slxs.Program) string {
	switch {
	case r.Divergence.Kind == Memory:
		return fmt.Sprintf("%s holds %s", p.WordName(o.Addr), o.Value.Describe())
	case o.Halted:
		return "halted"
	case o.Overran:
		return "was to stop after this cycle, but retired more; check its use of commit_i and retire_o"
	case o.Hung:
		return "stopped without finishing the instruction"
	}
	did := fmt.Sprintf("wrote %s to %s, went to %s", o.Value.Describe(), p.WordName(o.Addr), p.NameOf(o.NextPC))
	return r.withClocks(did, o)
}

func (r *Result) describeBoard(p *slxs.Program) string {
	actual, m := r.Divergence.Actual, r.Divergence.Misreport
	if m == nil {
		return r.describe(actual, p)
	}
	did := fmt.Sprintf("reported %s for %s, but memory holds %s in %s; went to %s",
		m.Reported.Value.Describe(), p.WordName(m.Reported.Addr),
		m.Stored.Value.Describe(), p.WordName(m.Stored.Addr), p.NameOf(actual.NextPC))
	return r.withClocks(did, actual)
}

func (r *Result) withClocks(did string, o Outcome) string {
	if r.AnyClocks {
		return did
	}
	return did + ", in " + text.Count(o.Clocks, "clock")
}
