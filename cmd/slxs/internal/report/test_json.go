package report

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/vectors"
	"slxs/internal/value"
)

// testJSON lacks "failures" and "results", which may be too long to hold.
type testJSON struct {
	tally
	Programs []testProgramJSON `json:"programs"`
	Board    string            `json:"board,omitempty"`
	timingJSON
	*trafficJSON
}

type testProgramJSON struct {
	Program string `json:"program"`
	tally
	In      map[string]string `json:"in,omitempty"`
	Out     map[string]string `json:"out,omitempty"`
	Unused  []string          `json:"unused,omitempty"`
	Omitted []string          `json:"omitted,omitempty"`

	plan *job.TestPlan
}

type caseJSON struct {
	Program string `json:"program"`
	Source  string `json:"source,omitempty"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Section string `json:"section,omitempty"`
	ID      string `json:"tc_id,omitempty"`
	Cycles  uint64 `json:"cycles"`
}

type printedJSON struct {
	caseJSON
	Values map[string]any `json:"values"`
}

// describeInputs comes after the last case, when all that went unused is known.
func (p *testProgramJSON) describeInputs() {
	p.In, p.Out, p.Omitted = map[string]string{}, map[string]string{}, p.plan.Omitted
	listed := map[string]bool{}
	for _, file := range p.plan.Files {
		addTies(p.In, file.Ties.In)
		addTies(p.Out, file.Ties.Out)
		for _, name := range file.Unused.Names {
			if !listed[name] {
				p.Unused = append(p.Unused, name)
			}
			listed[name] = true
		}
	}
}

// addTies keeps the first field of each variable.
func addTies(fields map[string]string, ties []vectors.Tie) {
	for _, tie := range ties {
		if fields[tie.Symbol.Name] == "" {
			fields[tie.Symbol.Name] = tie.Field
		}
	}
}

func (r *Test) caseJSON(result job.TestResult) caseJSON {
	return caseJSON{
		Program: r.program.Name,
		Source:  result.Line.String(),
		File:    result.Line.File,
		Line:    result.Line.Number,
		Section: result.Section,
		ID:      result.ID,
		Cycles:  result.Cycles,
	}
}

// heldJSON returns an array for a list, and a number for a variable. A buffer that is overrun has no value.
func heldJSON(symbol slxs.Symbol, held value.Held) any {
	switch {
	case held.Overrun != 0:
		return nil
	case symbol.Kind == slxs.List:
		return held.Words
	}
	return held.Words[0]
}

// A jsonArray is the elements of an array, with commas between.
type jsonArray struct{ spool }

func (r *Test) keep(array *jsonArray, element any) error {
	if !r.con.JSON {
		return nil
	}
	data, err := json.Marshal(element)
	if err != nil {
		return err
	}
	if !array.empty() {
		data = append([]byte(","), data...)
	}
	_, err = array.Write(data)
	return err
}

func (r *Test) printJSON(link job.TestLink) error {
	if !r.con.JSON {
		return nil
	}
	for i := range r.programs {
		r.programs[i].describeInputs()
	}
	out := testJSON{tally: r.total, Programs: r.programs, Board: link.Port}
	out.timingJSON = r.timing(link)
	if r.job.Board != nil {
		sent := traffic(link.Traffic)
		out.trafficJSON = &sent
	}
	totals, err := json.Marshal(out)
	if err != nil {
		return err
	}
	return r.con.CopyJSON(io.MultiReader(
		bytes.NewReader(bytes.TrimSuffix(totals, []byte("}"))),
		strings.NewReader(`,"failures":[`), r.failures.content(),
		strings.NewReader(`],"results":[`), r.results.content(),
		strings.NewReader("]}\n"),
	))
}
