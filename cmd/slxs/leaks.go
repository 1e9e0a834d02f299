package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs"
	"slxs/internal/text"
	"slxs/refsim/leak"
)

func (con *console) leaksCommand() *cli.Command {
	return &cli.Command{
		Name: "leaks", ArgsUsage: "PROGRAM",
		Usage: "find the branches and addresses that depend on a secret",
		Description: "It follows the secret through one run. A branch that depends on it exits with 1.\n" +
			"An address is only listed: it costs no time on this core.\n\nExample:\n  slxs leaks aes --secret key",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "secret", Usage: "the secret variables and lists: `A,B`"},
		}, programFlags(), []cli.Flag{maxCyclesFlag(), jsonFlag()}),
		Action: con.leaks,
	}
}

type findingReport struct {
	PC     slxs.Addr   `json:"pc"`
	Source string      `json:"source"`
	What   string      `json:"what"`
	Cycle  uint64      `json:"cycle"`
	Count  uint64      `json:"count"`
	Secret string      `json:"secret"`
	Path   []hopReport `json:"path"`
}

type hopReport struct {
	PC     slxs.Addr `json:"pc"`
	Source string    `json:"source"`
	Word   string    `json:"word"`
}

func (con *console) leaks(c *cli.Context) error {
	p, err := con.loadArgument(c)
	if err != nil {
		return err
	}
	var secrets []slxs.Symbol
	for _, name := range splitNames(c.StringSlice("secret")) {
		symbol, err := p.lookUp("--secret", name)
		if err != nil {
			return err
		}
		secrets = append(secrets, symbol)
	}
	if secrets == nil {
		return errors.New("name the secret variables or lists, as in --secret key")
	}
	report, err := leak.Find(c.Context, &p.Program, secrets, countOf(c, "max-cycles"))
	if err != nil {
		return err
	}

	for _, f := range report.Branches {
		con.showBranch(p, f)
	}
	con.showAddresses(p, report.Addresses)
	verdict, branches := "leak", fmt.Sprint(len(report.Branches), " branches depend")
	switch len(report.Branches) {
	case 0:
		verdict, branches = "no leak", "no branch depends"
		if !report.Halted {
			verdict += " so far"
		}
	case 1:
		branches = "1 branch depends"
	}
	con.verdictf(len(report.Branches) == 0 && report.Halted, verdict, ": %s on the secret in this run of %s", branches, text.Count(report.Cycles, "cycle"))
	if !report.Halted {
		con.notef("slxs: warning: the program did not halt, so the rest of its run is unchecked; --max-cycles raises the limit")
	}
	con.printJSON(map[string]any{"branches": findingReports(p, report.Branches), "addresses": findingReports(p, report.Addresses),
		"cycles": report.Cycles, "halted": report.Halted})
	if len(report.Branches) > 0 {
		return errFailed
	}
	return nil
}

func (con *console) showBranch(p *program, f *leak.Finding) {
	what := "the " + f.What + " of a branch"
	if f.What == "halt" {
		what = "whether the program halts"
	}
	con.printf("%s: %s depends on %s (%s, first in cycle %d)", sourceOf(p, f.PC), what, p.NameOf(f.Origin), text.Count(f.Count, "time"), f.Cycle)
	span := p.SpanAt(f.PC)
	if span.Line.Text != "" {
		con.printf("    %s", span.Line.Text)
	}
	if span.Call.Number > 0 {
		con.printf("  called from %s", span.Call)
	}
	for _, hop := range f.Hops {
		if hop.Gap {
			con.printf("  ...")
		}
		con.printf("  into %s at %s%s", p.WordName(hop.Addr), sourceOf(p, hop.PC), map[bool]string{true: ", by a rewritten operand"}[hop.Indirect])
	}
}

// showAddresses gives a line to each line of source, however many calls of a macro share it.
func (con *console) showAddresses(p *program, findings []*leak.Finding) {
	if len(findings) > 0 {
		con.printf("addresses that depend on the secret, which cost no time on this core:")
	}
	shown := map[string]bool{}
	for _, f := range findings {
		if source := sourceOf(p, f.PC); !shown[source] {
			shown[source] = true
			con.printf("%s", strings.TrimSuffix(fmt.Sprintf("  %s: operand %s, from %s: %s", source, f.What, p.NameOf(f.Origin), p.SpanAt(f.PC).Line.Text), ": "))
		}
	}
}

func sourceOf(p *program, pc slxs.Addr) string {
	if line := p.SpanAt(pc).Line; line.Number > 0 {
		return line.String()
	}
	return p.Place(pc)
}

func findingReports(p *program, findings []*leak.Finding) []findingReport {
	reports := []findingReport{}
	for _, f := range findings {
		report := findingReport{f.PC, p.SpanAt(f.PC).Line.String(), f.What, f.Cycle, f.Count, p.NameOf(f.Origin), []hopReport{}}
		for _, hop := range f.Hops {
			report.Path = append(report.Path, hopReport{hop.PC, p.SpanAt(hop.PC).Line.String(), p.WordName(hop.Addr)})
		}
		reports = append(reports, report)
	}
	return reports
}
