package assembler

// A directive is a statement of the language that is spelt like a macro call.
type directive struct {
	kind        statementKind
	least, most int
	usage       string
}

const maxParameters = 64

var directives = map[string]directive{
	"_MACRO":     {macroStatement, 1, 1 + maxParameters, "_MACRO, _NAME, parameter, ...;"},
	"_REPEAT":    {repeatStatement, 1, 2, "_REPEAT, count; or _REPEAT, count, i;"},
	"_IFLITERAL": {ifLiteralStatement, 1, 1, "_IFLITERAL, parameter;"},
	"_IFSAME":    {ifSameStatement, 2, 2, "_IFSAME, x, y;"},
	"_ELSE":      {elseStatement, 0, 0, "_ELSE;"},
	"_END":       {endStatement, 0, 0, "_END;"},
	"_ERROR":     {errorStatement, 1, 1, `_ERROR, "message";`},
	"_INCLUDE":   {includeStatement, 1, 1, `_INCLUDE, "file";`},
	"_ALIGN":     {alignStatement, 1, 1, "_ALIGN, words;"},
	"_RESERVE":   {reserveStatement, 1, 1, "name: _RESERVE, words;"},
}

// directiveOrCall reads a statement that starts with a name like _MOV, and its block if it has one.
func (p *parser) directiveOrCall() statement {
	afterName := p.at > 0 && p.tokens[p.at-1].kind == ':'
	s := statement{kind: callStatement, pos: p.pos(p.peek(0)), name: p.text(p.peek(0))}
	ok := p.operands(&s)
	s.operands = s.operands[min(1, len(s.operands)):]
	if s.shift {
		p.errors.Add(s.pos, "%s takes no shift flag", s.name)
	}
	d, isDirective := directives[s.name]
	if isDirective {
		s.kind = d.kind
		if ok && (!d.accepts(s.operands) || d.kind == reserveStatement && !afterName) {
			p.errors.Add(s.pos, "wrong use of %s", s.name).Fix("write %s", d.usage)
			ok = false
		}
	}
	switch s.kind {
	case elseStatement, endStatement:
		return s
	case macroStatement, includeStatement:
		if p.depth > 0 {
			p.errors.Add(s.pos, "%s cannot stand inside a block", s.name).Fix("move it out, or close the block with _END;")
			ok = false
		}
	}
	switch s.kind {
	case macroStatement, repeatStatement, ifLiteralStatement, ifSameStatement:
		p.body(&s)
	}
	if !ok {
		return statement{kind: brokenStatement, pos: s.pos}
	}
	return s
}

func (d directive) accepts(operands []operand) bool {
	if len(operands) < d.least || len(operands) > d.most {
		return false
	}
	for i, o := range operands {
		wantsString := d.kind == includeStatement || d.kind == errorStatement
		wantsName := d.kind == macroStatement || d.kind == repeatStatement && i == 1
		if wantsString != (o.kind == stringOperand) || wantsName && (o.kind != nameOperand || o.index != nil) {
			return false
		}
	}
	return true
}

func (p *parser) body(s *statement) {
	if p.depth++; p.depth > maxNesting {
		p.giveUp(s.pos, "blocks nest deeper than the limit of %d", maxNesting)
	}
	var closer *statement
	s.body, closer = p.block()
	if closer != nil && closer.kind == elseStatement {
		if s.kind != ifLiteralStatement && s.kind != ifSameStatement {
			p.errors.Add(closer.pos, "_ELSE belongs to _IFLITERAL or _IFSAME, not to %s", s.name)
		}
		s.orElse, closer = p.block()
	}
	if (closer == nil || closer.kind != endStatement) && !p.gaveUp {
		p.errors.Add(s.pos, "this %s never ends", s.name).Fix("close it with _END;")
	}
	p.depth--
}
