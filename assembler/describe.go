package assembler

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/text"
)

// describe fills in the symbols of the result.
func (a *assembly) describe() {
	a.result.Symbols = slxs.Symbols{
		Names:       a.names(),
		Spans:       a.spans(),
		Copies:      a.copies(),
		Derived:     a.derivations(),
		Subroutines: a.describeSubroutines(),
		MarkSites:   a.describeMarks(),
		MacroCalls:  a.macroCalls(),
	}
	a.result.ConstantValues = a.describeConstants()
}

// names lists the variables and the labels, global or of a subroutine.
// A variable of a block is numbered, as in "v#2".
func (a *assembly) names() []slxs.Symbol {
	var names []slxs.Symbol
	taken := map[string]int{}
	for _, sym := range a.data {
		name := sym.name
		if sub := sym.scope.subroutine; sub != nil {
			name = sub.qualify(name)
		} else if sym.scope != a.globals && sym.scope != a.builtIns || a.isHidden(sym) {
			taken[name]++
			name = fmt.Sprintf("%s#%d", name, taken[name])
		}
		names = append(names, slxs.Symbol{
			Name: name, Kind: sym.kind, Addr: slxs.Addr(sym.addr), Len: sym.length, LengthAt: sym.lengthAt(),
		})
	}
	for _, label := range a.labels {
		name := label.name
		if sub := label.scope.subroutine; sub != nil {
			name = sub.qualify(name)
		} else if label.scope != a.globals {
			continue
		}
		names = append(names, slxs.Symbol{Name: name, Kind: slxs.Label, Addr: slxs.Addr(label.addr)})
	}
	return names
}

// copies lists the words declared as "y: x".
func (a *assembly) copies() []slxs.Copy {
	copies := []slxs.Copy{}
	for _, sym := range a.data {
		first := sym.firstValue()
		for i, r := range sym.values {
			if r.kind == nameOperand {
				copies = append(copies, slxs.Copy{Addr: slxs.Addr(first + i), From: slxs.Addr(a.wordOf(r))})
			}
		}
	}
	return copies
}

func (a *assembly) describeSubroutines() []slxs.Subroutine {
	var described []slxs.Subroutine
	for _, sub := range a.subroutines {
		start, end := a.addrOf(sub.entry.instruction), a.addrOf(sub.exit.instruction+1)
		record := slxs.Subroutine{Name: sub.entry.name, Addr: slxs.Addr(start), Words: end - start}
		for _, site := range sub.calls {
			record.Calls = append(record.Calls, slxs.Addr(a.addrOf(site.instruction)))
		}
		described = append(described, record)
	}
	return described
}

func (a *assembly) spans() []slxs.Span {
	// The assembler writes the jump in row 0, so it has no source line.
	spans := []slxs.Span{{Addr: 0, Words: slxs.RowWords, Kind: slxs.Instruction}}
	for _, sym := range a.data {
		spans = append(spans, a.span(sym.addr, 1+sym.length, sym.kind, sym.pos, sym.scope.call))
	}
	literal := a.literalStart
	for i, in := range a.code {
		for _, r := range in.operands {
			if r.isLiteral() {
				spans = append(spans, a.span(literal, 1, slxs.Literal, in.pos, in.call))
				literal++
			}
		}
		span := a.span(a.addrOf(i), slxs.RowWords, slxs.Instruction, in.pos, in.call)
		span.Continues = in.call != nil && outermost(in.call).start != i
		spans = append(spans, span)
	}
	slices.SortFunc(spans, func(x, y slxs.Span) int { return cmp.Compare(x.Addr, y.Addr) })
	return spans
}

func (a *assembly) span(addr, words int, kind slxs.Kind, pos diag.Pos, c *call) slxs.Span {
	span := slxs.Span{Addr: slxs.Addr(addr), Words: words, Kind: kind}
	pos, c = a.userPlace(pos, c)
	if pos.File != nil && !a.isBuiltIn(pos.File) {
		span.Line = lineAt(pos)
	}
	if c != nil {
		span.Call = lineAt(outermost(c).pos)
	}
	return span
}

func outermost(c *call) *call {
	for c.caller != nil {
		c = c.caller
	}
	return c
}

func lineAt(pos diag.Pos) slxs.Line {
	const longestLine = 160
	shown := strings.TrimSpace(text.Clip(pos.LineText(), longestLine))
	return slxs.Line{File: pos.File.Name, Number: pos.Line(), Text: shown}
}

// macroCalls lists the calls that the user wrote and that made code, each before those inside it.
// How a built-in or library macro does its work is its own affair.
func (a *assembly) macroCalls() []slxs.MacroCall {
	var calls []slxs.MacroCall
	index := map[*call]int{}
	loops := a.loopingCalls()
	for i, in := range a.code {
		for _, c := range a.writtenCalls(in.call) {
			if _, seen := index[c]; !seen {
				index[c] = len(calls)
				calls = append(calls, slxs.MacroCall{
					Name:  c.macro.name,
					Addr:  slxs.Addr(a.addrOf(i)),
					Line:  lineAt(c.pos),
					Loops: loops[c],
				})
			}
			calls[index[c]].Words += slxs.RowWords
		}
	}
	return calls
}

// writtenCalls returns those of c and its callers that stand in the user's files, the outermost first.
func (a *assembly) writtenCalls(c *call) []*call {
	var written []*call
	for ; c != nil; c = c.caller {
		if !a.isBuiltIn(c.pos.File) {
			written = append(written, c)
		}
	}
	slices.Reverse(written)
	return written
}

// loopingCalls finds the calls that name their own first instruction, by a label or by '$'.
func (a *assembly) loopingCalls() map[*call]bool {
	loops := map[*call]bool{}
	mark := func(c *call, instruction int) {
		for ; c != nil && c.start == instruction; c = c.caller {
			loops[c] = true
		}
	}
	for _, label := range a.labels {
		mark(label.scope.call, label.instruction)
	}
	for i, in := range a.code {
		if in.target.kind == hereOperand {
			mark(in.target.call, i)
		}
	}
	return loops
}
