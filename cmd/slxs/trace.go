package main

import (
	"bufio"
	"context"

	"slxs/internal/text"
	"slxs/refsim"
)

const sharesShown = 20

// observe runs one instruction at a time. It returns a profile, and with trace prints each cycle.
func (con *console) observe(ctx context.Context, machine *refsim.Machine, p *program, limit uint64, trace bool) (*refsim.Profile, error) {
	profile, out := new(refsim.Profile), bufio.NewWriter(con.stdout)
	defer out.Flush()
	for machine.Cycles < limit && con.stdout.err == nil {
		effect, ok := machine.Step()
		if !ok {
			break
		}
		profile[effect.PC]++
		if trace {
			out.WriteString(text.Printable(effect.Trace(&p.Program, machine.Cycles)) + "\n")
		}
		if machine.Cycles%(1<<12) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return profile, nil
}

type profileReport struct {
	Labels []refsim.Share `json:"labels"`
	Lines  []refsim.Share `json:"lines"`
}

func (con *console) showProfile(profile *refsim.Profile, p *program, total uint64) *profileReport {
	report := &profileReport{profile.ByLabel(p.Symbols), profile.ByLine(p.Symbols)}
	con.showShares("label", report.Labels, total)
	con.showShares("line", report.Lines, total)
	return report
}

func (con *console) showShares(kind string, shares []refsim.Share, total uint64) {
	con.printf("cycles by %s:", kind)
	for _, share := range shares[:min(len(shares), sharesShown)] {
		name := share.Name
		if share.Text != "" {
			name += ": " + share.Text
		}
		con.printf("%12d %5.1f%%  %s", share.Cycles, 100*float64(share.Cycles)/float64(total), name)
	}
	if len(shares) > sharesShown {
		con.printf("  and %s; --json has them all", text.Count(len(shares)-sharesShown, "more "+kind))
	}
}
