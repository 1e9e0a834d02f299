package assembler

// A directive is a statement of the language that is spelt like a macro call.
type directive struct {
	kind        statementKind
	least, most int // operands
	usage       string
	yields      bool // to a macro of the user's
}

const maxParameters = 64

var directives = map[string]directive{
	"_MACRO":     {kind: macroStatement, least: 1, most: 1 + maxParameters, usage: "_MACRO, _NAME, parameter, ...;"},
	"_REPEAT":    {kind: repeatStatement, least: 1, most: 2, usage: "_REPEAT, count; or _REPEAT, count, i;"},
	"_IFLITERAL": {kind: ifLiteralStatement, least: 1, most: 1, usage: "_IFLITERAL, parameter;"},
	"_IFSAME":    {kind: ifSameStatement, least: 2, most: 2, usage: "_IFSAME, x, y;"},
	"_ELSE":      {kind: elseStatement, least: 0, most: 0, usage: "_ELSE;"},
	"_END":       {kind: endStatement, least: 0, most: 0, usage: "_END;"},
	"_ERROR":     {kind: errorStatement, least: 1, most: 1, usage: `_ERROR, "message";`},
	"_INCLUDE":   {kind: includeStatement, least: 1, most: 1, usage: `_INCLUDE, "file";`},
	"_ALIGN":     {kind: alignStatement, least: 1, most: 1, usage: "_ALIGN, words;"},
	"_RESERVE":   {kind: reserveStatement, least: 1, most: 1, usage: "name: _RESERVE, words;"},

	"_SUBROUTINE": {kind: subroutineStatement, least: 1, most: 1, usage: "_SUBROUTINE, name;", yields: true},
	"_IF":         {kind: ifStatement, least: 1, most: 1, usage: "_IF, condition;", yields: true},
	"_ASSERT":     {kind: assertStatement, least: 1, most: 2, usage: `_ASSERT, condition, "message";`, yields: true},
	"_TABLE":      {kind: tableStatement, least: 3, most: 3, usage: "name: _TABLE, length, i, element;", yields: true},
	"_BINARY":     {kind: binaryStatement, least: 1, most: 3, usage: `name: _BINARY, "file";`, yields: true},
}

// call      = MACRO { "," operand } ";" .
// directive = MACRO { "," operand } ";" [ body ] .
func (p *parser) directiveOrCall() statement {
	named := p.at > 0 && (p.previous().kind == ':' || p.previous().kind == '=')
	s := statement{kind: callStatement, pos: p.pos(p.peek(0)), name: p.text(p.peek(0))}
	p.expressionStart = p.at
	ok := p.operands(&s, p.name())
	s.operands = s.operands[1:] // the first is the macro's name
	if s.shift {
		p.errors.Add(s.pos, "%s takes no shift flag", s.name)
	}
	if d, isDirective := p.findDirective(s.name); isDirective {
		s.kind = d.kind
		if s.kind == macroStatement && len(s.operands) > d.most {
			p.reportManyParameters(s.operands[0].text, s.operands[1:])
			d.most = len(s.operands) // the macro stays defined, so that its calls are no further errors
		}
		if ok && !d.accepts(s.operands, named) {
			p.errors.Add(s.pos, "wrong use of %s", s.name).Fix("write %s", d.usage)
			ok = false
		}
	}
	if p.scopes > 0 && (s.kind == macroStatement || s.kind == includeStatement) {
		p.errors.Add(s.pos, "%s cannot stand inside a block other than _IF", s.name).
			Fix("move it out, or close the block with _END;")
		ok = false
	}
	if s.opensBlock() {
		p.body(&s)
	}
	// Even a faulty _END closes its block.
	if !ok && !s.closesBlock() {
		return statement{kind: brokenStatement, pos: s.pos}
	}
	return s
}

// accepts checks the number and kinds of the operands. named says that "name:" stands before the directive.
func (d directive) accepts(operands []operand, named bool) bool {
	if len(operands) < d.least || len(operands) > d.most {
		return false
	}
	givesData := d.kind == reserveStatement || d.kind == tableStatement || d.kind == binaryStatement
	if givesData && !named {
		return false
	}
	for i, o := range operands {
		isString := o.kind == stringOperand
		if isString != d.wantsString(i) {
			return false
		}
		if d.wantsName(i) && !o.isPlainName() {
			return false
		}
	}
	return true
}

func (d directive) wantsString(operand int) bool {
	switch d.kind {
	case includeStatement, errorStatement, binaryStatement:
		return operand == 0
	case assertStatement:
		return operand == 1
	}
	return false
}

func (d directive) wantsName(operand int) bool {
	hasCounter := d.kind == repeatStatement || d.kind == tableStatement
	return d.kind == macroStatement || d.kind == subroutineStatement || hasCounter && operand == 1
}

// body = block [ "_ELSE" ";" block ] "_END" ";" .
func (p *parser) body(s *statement) {
	p.depth++
	if p.depth > maxNesting {
		p.giveUp(s.pos, "blocks nest deeper than the limit of %d", maxNesting)
	}
	if s.kind != ifStatement {
		p.scopes++
		defer func() { p.scopes-- }()
	}
	var closer *statement
	s.body, closer = p.block()
	if closer != nil && closer.kind == elseStatement {
		if !s.isCondition() {
			p.errors.Add(closer.pos, "_ELSE belongs to _IF, _IFLITERAL or _IFSAME, not to %s", s.name)
		}
		s.orElse, closer = p.block()
	}
	if s.isCondition() {
		p.reportElseIf(s)
	}
	ended := closer != nil && closer.kind == endStatement
	if ended {
		s.end = closer.pos
	} else if !p.gaveUp {
		p.errors.Add(s.pos, "this %s never ends", s.name).Fix("close it with _END;")
	}
	p.depth--
}

// findDirective returns the directive that a name means in this file, if any.
// One that yields is younger than some sources, which may have a macro of that name.
func (p *parser) findDirective(name string) (d directive, found bool) {
	d, found = directives[name]
	if !d.yields || p.isBuiltIn(p.file) {
		return d, found
	}
	return d, !p.scouting && !p.userDefines(name)
}

// userDefines reports whether any of the user's files defines a macro of that name. The definition may
// come later, so the files are first read as if no directive that yields existed.
func (a *assembly) userDefines(name string) bool {
	if a.userMacros == nil {
		a.userMacros = map[string]bool{}
		scout := newAssembly(a.Options)
		scout.scouting = true
		for _, st := range scout.appendFile(nil, a.main) {
			if st.kind == macroStatement {
				a.userMacros[st.operands[0].text] = true
			}
		}
	}
	return a.userMacros[name]
}
