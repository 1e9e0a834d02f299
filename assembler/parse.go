package assembler

import "slxs/internal/diag"

// The grammar, in the notation of the Go specification. Each function of the parser repeats its own production.
//
//	file        = block .
//	block       = { pointer | declaration | constant | directive | call | instruction } .
//
//	pointer     = "*" NAME ":" name [ ";" ] .
//	declaration = NAME ":" [ contents | "_RESERVE" "," operand ";" ] .
//	constant    = NAME [ "(" NAME { "," NAME } ")" ] "=" contents .
//	contents    = operand [ ";" ] | list [ ";" ] | table .
//	list        = "[" operand { "," operand } [ "," ] "]" .
//	table       = "_TABLE" "," operand "," NAME "," operand ";"
//	            | "_BINARY" "," STRING [ "," operand [ "," operand ] ] ";" .
//
//	instruction = operand "," operand "," operand [ "," operand ] [ shift ] ";" .
//	shift       = "," "_SH" | "_shift" .
//	call        = MACRO { "," operand } ";" .
//	directive   = MACRO { "," operand } ";" [ body ] .
//	body        = block [ "_ELSE" ";" block ] "_END" ";" .
//
//	operand     = expression .
//	expression  = terms [ "?" expression ":" expression ] .
//	terms       = unary { OPERATOR unary } .
//	unary       = { "-" | "~" | "!" } primary .
//	primary     = NUMBER | CHARACTER | STRING | name | "&" name | "$" | "(" expression ")" .
//	name        = NAME [ "(" expression { "," expression } ")" ] .
//
// The table in parse_expression.go has each OPERATOR and its precedence.
// A MACRO is a NAME like _MOV. The table in parse_directive.go says which of those are directives, and what each takes.
// A declaration with nothing after its ":" is a label. Later passes check which kinds of operand may stand where.

// A parser reads the statements of one file. Line ends guide its recovery from errors, and nextOperator.
type parser struct {
	*assembly
	file   *diag.File
	tokens []token
	at     int // the index of the next token
	depth  int // of blocks
	scopes int // the open blocks that have names of their own, which is all but _IF

	expressionStart int // the index of the first token of the operand being read
	expressionDepth int
	enclosures      int // parentheses and '?' that are open
}

// file = block .
func (a *assembly) parse(file *diag.File) []statement {
	p := &parser{assembly: a, file: file, tokens: scan(file, &a.errors)}
	if !p.countTokens() {
		return nil
	}
	var all []statement
	for {
		body, closer := p.block()
		if closer == nil && all == nil {
			return body // the usual case, and too large to copy for nothing
		}
		all = append(all, body...)
		if closer == nil {
			return all
		}
		p.errors.Add(closer.pos, "%s has no block to close", closer.name).Fix("remove it")
	}
}

// block = { pointer | declaration | constant | directive | call | instruction } .
//
// It ends with the file, or at an _ELSE or _END, which it returns as closer.
func (p *parser) block() (body []statement, closer *statement) {
	for !p.sees(tokenEnd) && !p.errors.Full() && !p.gaveUp {
		first, second := p.peek(0), p.peek(1)
		switch {
		case first.kind == '*':
			body = append(body, p.pointer()...)
		case first.kind == tokenName && second.kind == ':':
			body = append(body, p.declaration())
		case p.seesConstant():
			body = append(body, p.constant())
		case p.seesMacroName():
			s := p.directiveOrCall()
			if s.closesBlock() {
				return body, &s
			}
			body = append(body, s)
		case first.kind == '&' && first.startsLine && second.kind != tokenName:
			p.reportWrappedOperator(p.next())
			p.skipStatement()
		case startsOperand(first.kind):
			body = append(body, p.instruction()...)
		default:
			p.errors.Add(p.pos(first), "expected a declaration or an instruction, found '%s'", p.text(first)).
				Fix("%s", p.spellingHint())
			p.next()
			p.skipStatement()
		}
	}
	return body, nil
}

func (p *parser) peek(ahead int) token     { return p.tokens[min(p.at+ahead, len(p.tokens)-1)] }
func (p *parser) previous() token          { return p.tokens[p.at-1] }
func (p *parser) text(t token) string      { return p.file.Text[t.start:t.end] }
func (p *parser) pos(t token) diag.Pos     { return diag.Pos{File: p.file, Offset: int(t.start)} }
func (p *parser) sees(kind tokenKind) bool { return p.peek(0).kind == kind }
func (p *parser) seesText(s string) bool   { return p.text(p.peek(0)) == s }
func (p *parser) seesDeclaration() bool    { return p.peek(1).kind == ':' }
func (p *parser) atLineEnd() bool          { return p.peek(0).startsLine }

// seesMacroName reports whether a call or a directive starts here.
func (p *parser) seesMacroName() bool {
	name := p.text(p.peek(0))
	if name == lengthFunction && p.peek(1).kind == '(' {
		return false
	}
	return p.sees(tokenName) && isMacroName(name)
}

// next takes one token. It never moves past tokenEnd.
func (p *parser) next() token {
	t := p.peek(0)
	p.at = min(p.at+1, len(p.tokens)-1)
	return t
}

// accept takes the next token if it is of that kind, and reports whether it did.
func (p *parser) accept(kind tokenKind) bool {
	if !p.sees(kind) {
		return false
	}
	p.next()
	return true
}

// expected reports the next token, or the end of the line if that comes first.
func (p *parser) expected(what string) *diag.Problem {
	if p.gaveUp {
		return &diag.Problem{}
	}
	if p.atLineEnd() && p.at > 0 {
		end := diag.Pos{File: p.file, Offset: int(p.previous().end)}
		return p.errors.Add(end, "expected %s, found the end of the line", what)
	}
	found := p.peek(0)
	return p.errors.Add(p.pos(found), "expected %s, found '%s'", what, p.text(found)).Fix("%s", p.spellingHint())
}

// skipStatement drops the rest of a faulty statement.
func (p *parser) skipStatement() {
	for !p.atLineEnd() {
		dropped := p.next()
		if dropped.kind == ';' {
			return
		}
	}
}
