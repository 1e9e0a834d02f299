package report

import (
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/cmd/internal/job"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/verdict"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/leak/proof"
)

// showSameConstants names the words that the assembler computed from the constant of a secret.
func showSameConstants(con *console.Console, check *job.LeakCheck) {
	const mostShown = 20
	doubts := slices.DeleteFunc(slices.Clone(check.Doubts), func(d proof.Doubt) bool {
		return d.Reason != proof.SameConstant
	})
	var names []string
	inCode := false
	for shown := 0; len(doubts) > 0 && shown < mostShown; shown++ {
		name, words := leadingWords(check.Program, doubts)
		switch span := check.Program.SpanAt(doubts[0].Word); span.Kind {
		case slxs.Literal:
			name, inCode = fmt.Sprintf("%s: the literal at %s", span.Line, name), true
		case slxs.Instruction:
			name, inCode = fmt.Sprintf("%s: the index in %s", span.Line, name), true
		default:
			names = append(names, name)
		}
		con.Printf("%s comes from %s", name, sameConstant(doubts[0]))
		doubts = doubts[words:]
	}
	if len(doubts) > 0 {
		con.Printf("  and %d more; --json lists each", len(doubts))
	}
	if len(names) > 0 {
		con.Printf("  to follow them too, add --secret %s", verdict.Quote(strings.Join(names, ",")))
	}
	if inCode {
		con.Printf("  to follow a literal or an index, read it from a variable, and name that")
	}
}

// leadingWords names the first doubt's word, with those that follow it in the same list.
func leadingWords(p *load.Program, doubts []proof.Doubt) (name string, words int) {
	start := doubts[0].Word
	list, named := p.Nearest(start)
	if !named || list.Kind != slxs.List {
		return p.WordName(start), 1
	}
	first, _ := list.Words()
	index := int(start) - int(first)
	words = 1
	for words < len(doubts) && index+words < list.Len && doubts[words].Word == start+slxs.Addr(words) {
		words++
	}
	switch words {
	case list.Len:
		return list.Name, words
	case 1:
		return p.WordName(start), words
	}
	return fmt.Sprintf("%s(%d..%d)", list.Name, index, index+words-1), words
}

func sameConstant(d proof.Doubt) string {
	if d.Constant == "" {
		return "too many constants to tell whether a secret shares one"
	}
	return "the same constant as a secret, " + d.Constant
}
