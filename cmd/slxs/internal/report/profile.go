package report

import (
	"slices"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/profile"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
	"slxs/refsim"
)

const sharesShown = 20

type profileJSON struct {
	Labels      []refsim.Share  `json:"labels"`
	Lines       []refsim.Share  `json:"lines"`
	Macros      []profile.Total `json:"macros"` // null if unknown
	Subroutines []profile.Total `json:"subroutines"`
}

func showProfile(con *console.Console, e *job.Ending) *profileJSON {
	symbols := e.Program.Symbols
	out := &profileJSON{Labels: e.Profile.ByLabel(symbols), Lines: e.Profile.ByLine(symbols)}
	showShares(con, "label", out.Labels, e.Cycles)
	showShares(con, "line", out.Lines, e.Cycles)
	if len(symbols.Spans) == 0 {
		con.Printf("cycles by macro and by subroutine: unknown, as the program has no symbols; give its source")
		return out
	}
	if e.Program.Assembly == nil && lacksMacroCalls(symbols) {
		con.Printf("cycles by macro: unknown, as the symbols do not record them; assemble the source again")
	} else {
		out.Macros = e.Calls.Macros()
		showTotals(con, "macro", out.Macros, e.Cycles)
	}
	out.Subroutines = e.Calls.Subroutines()
	showTotals(con, "subroutine", out.Subroutines, e.Cycles)
	return out
}

// lacksMacroCalls recognises older symbols, whose spans show macro calls that are not listed.
func lacksMacroCalls(symbols slxs.Symbols) bool {
	inMacro := func(span slxs.Span) bool { return span.Continues || span.Call.Number > 0 }
	return len(symbols.MacroCalls) == 0 && slices.ContainsFunc(symbols.Spans, inMacro)
}

func showShares(con *console.Console, kind string, shares []refsim.Share, cycles uint64) {
	con.Printf("cycles by %s:", kind)
	for _, share := range shares[:min(len(shares), sharesShown)] {
		name := share.Name
		if share.Text != "" {
			name += ": " + share.Text
		}
		con.Printf("%12d %5.1f%%  %s", share.Cycles, percent(share.Cycles, cycles), name)
	}
	showRest(con, kind, len(shares))
}

func showTotals(con *console.Console, kind string, totals []profile.Total, cycles uint64) {
	if len(totals) == 0 {
		return
	}
	con.Printf("cycles by %s:", kind)
	con.Printf("%12s %6s %12s %12s", "total", "", "own", "calls")
	for _, t := range totals[:min(len(totals), sharesShown)] {
		con.Printf("%12d %5.1f%% %12d %12d  %s", t.Cycles, percent(t.Cycles, cycles), t.Own, t.Calls, t.Name)
	}
	showRest(con, kind, len(totals))
}

func showRest(con *console.Console, kind string, rows int) {
	if rows > sharesShown {
		con.Printf("  and %s; --json has them all", text.Count(rows-sharesShown, "more "+kind))
	}
}

func percent(part, whole uint64) float64 { return 100 * float64(part) / float64(whole) }
