package report

import (
	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/internal/leak/proof"
)

type leaksJSON struct {
	Verdict      proof.Verdict      `json:"verdict"`
	Secrets      []secretJSON       `json:"secrets"`
	Copies       []copyJSON         `json:"copies"`
	Declassified []declassifiedJSON `json:"declassified"`
	Branches     []branchJSON       `json:"branches"`
	Addresses    []findingJSON      `json:"addresses"`
	Missing      []doubtJSON        `json:"missing"`
	Witness      *witnessJSON       `json:"witness"`
	Wider        []string           `json:"wider"`
	Tried        int                `json:"tried"`
	Cycles       uint64             `json:"cycles"`
	Halted       bool               `json:"halted"`
}

type secretJSON struct {
	Name    string `json:"name"`
	Words   int    `json:"words"`
	Bits    int    `json:"bits"`
	Default bool   `json:"default"`
}

type copyJSON struct {
	Word string `json:"word"`
	From string `json:"from"`
}

type declassifiedJSON struct {
	Source string `json:"source"`
	Word   string `json:"word"`
	Passed bool   `json:"passed"`
}

type findingJSON struct {
	PC     slxs.Addr `json:"pc"`
	Source string    `json:"source"`
	What   string    `json:"what"`
	Cycle  uint64    `json:"cycle"`
	Count  uint64    `json:"count"`
	Secret string    `json:"secret"`
	Path   []hopJSON `json:"path"`
}

type branchJSON struct {
	findingJSON
	Witnessed bool `json:"witnessed"`
}

type hopJSON struct {
	PC     slxs.Addr `json:"pc"`
	Source string    `json:"source"`
	Word   string    `json:"word"`
}

type doubtJSON struct {
	Reason   proof.Reason `json:"reason"`
	Source   string       `json:"source,omitempty"`
	Word     string       `json:"word,omitempty"`
	Constant string       `json:"constant,omitempty"`
}

type witnessJSON struct {
	PC     slxs.Addr        `json:"pc"`
	Source string           `json:"source"`
	Cycle  uint64           `json:"cycle"`
	Runs   []witnessRunJSON `json:"runs"`
}

type witnessRunJSON struct {
	Command string   `json:"command"`
	Set     []string `json:"set"`
	Cycles  uint64   `json:"cycles"`
	Halted  bool     `json:"halted"`
}

func leaksAsJSON(j job.Leaks, check *job.LeakCheck) leaksJSON {
	p := check.Program
	return leaksJSON{
		Verdict: check.Verdict,
		Secrets: listOf(check.Secrets, func(s job.Secret) secretJSON {
			_, words := s.Words()
			return secretJSON{Name: s.Name, Words: words, Bits: s.Bits, Default: s.Default}
		}),
		Copies: listOf(check.Copies, func(c slxs.Copy) copyJSON {
			return copyJSON{Word: p.WordName(c.Addr), From: p.WordName(c.From)}
		}),
		Declassified: declassifiedPlaces(check),
		Branches: listOf(check.Branches, func(f *proof.Finding) branchJSON {
			return branchJSON{findingJSON: findingAsJSON(p, f), Witnessed: check.Search.PartedAt[f.PC]}
		}),
		Addresses: listOf(check.Addresses, func(f *proof.Finding) findingJSON { return findingAsJSON(p, f) }),
		Missing:   listOf(doubtsOf(check), func(d proof.Doubt) doubtJSON { return doubtAsJSON(p, d) }),
		Witness:   witnessAsJSON(j, check),
		Wider:     append([]string{}, check.Wider...),
		Tried:     check.Search.Tried,
		Cycles:    check.Cycles,
		Halted:    check.Halted,
	}
}

// listOf converts each item. Its result is never nil, which JSON would show as null.
func listOf[From, To any](items []From, convert func(From) To) []To {
	list := make([]To, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

func findingAsJSON(p *load.Program, f *proof.Finding) findingJSON {
	return findingJSON{
		PC:     f.PC,
		Source: p.SpanAt(f.PC).Line.String(),
		What:   f.What,
		Cycle:  f.Cycle,
		Count:  f.Count,
		Secret: p.NameOf(f.Origin),
		Path: listOf(f.Hops, func(hop proof.Hop) hopJSON {
			return hopJSON{PC: hop.PC, Source: p.SpanAt(hop.PC).Line.String(), Word: p.WordName(hop.Addr)}
		}),
	}
}

func doubtAsJSON(p *load.Program, d proof.Doubt) doubtJSON {
	out := doubtJSON{Reason: d.Reason, Constant: d.Constant}
	switch d.Reason {
	case proof.WideStore:
		out.Source = p.SpanAt(d.PC).Line.String()
		out.Word = p.WordName(d.Word)
	case proof.CycleLimit:
		out.Source = p.SpanAt(d.PC).Line.String()
	case proof.Unread:
		out.Word = d.Secret
	case proof.ChosenCode:
		out.Source = d.Line.String()
	case proof.SameConstant:
		out.Source = p.SpanAt(d.Word).Line.String()
		out.Word = p.WordName(d.Word)
	case proof.PossibleCopy:
		out.Word = p.WordName(d.Word)
	}
	return out
}

func witnessAsJSON(j job.Leaks, check *job.LeakCheck) *witnessJSON {
	pair := check.Search.Witness
	if pair == nil {
		return nil
	}
	out := &witnessJSON{PC: pair.PC, Source: check.Program.SpanAt(pair.PC).Line.String(), Cycle: pair.Cycle}
	for i, run := range pair.Runs {
		out.Runs = append(out.Runs, witnessRunJSON{
			Command: witnessCommand(j, check, i),
			Set:     check.WitnessSet[i],
			Cycles:  run.Cycles,
			Halted:  run.Halted,
		})
	}
	return out
}

// declassifiedPlaces lists every mark of the program, whether or not the run passed it, but a repeated one once.
func declassifiedPlaces(check *job.LeakCheck) []declassifiedJSON {
	p := check.Program
	places := []declassifiedJSON{}
	indexOf := map[declassifiedJSON]int{}
	for _, site := range p.MarkSites {
		for _, mark := range site.Marks {
			place := declassifiedJSON{Source: mark.Line.String(), Word: p.WordName(mark.Addr)}
			if mark.Words > 1 {
				place.Word += " to " + p.WordName(mark.Addr+slxs.Addr(mark.Words-1))
			}
			if _, listed := indexOf[place]; !listed {
				indexOf[place] = len(places)
				places = append(places, place)
			}
			if check.Passed[mark] {
				places[indexOf[place]].Passed = true
			}
		}
	}
	return places
}
