package assembler

import (
	"fmt"
	"strings"

	"slxs/internal/diag"
)

// A parser reads the statements of one file. Line ends only guide its recovery from errors.
type parser struct {
	*assembly
	file   *diag.File
	tokens []token
	at     int
	depth  int
}

func (a *assembly) parse(file *diag.File) []statement {
	p := &parser{assembly: a, file: file, tokens: scan(file, &a.errors)}
	var all []statement
	for {
		body, closer := p.block()
		all = append(all, body...)
		if closer == nil {
			return all
		}
		p.errors.Add(closer.pos, "%s has no block to close", closer.name).Fix("remove it")
	}
}

func (p *parser) peek(ahead int) token     { return p.tokens[min(p.at+ahead, len(p.tokens)-1)] }
func (p *parser) text(t token) string      { return p.file.Text[t.start:t.end] }
func (p *parser) pos(t token) diag.Pos     { return diag.Pos{File: p.file, Offset: int(t.start)} }
func (p *parser) sees(kind tokenKind) bool { return p.peek(0).kind == kind }

func (p *parser) next() token {
	t := p.peek(0)
	p.at = min(p.at+1, len(p.tokens)-1)
	return t
}

func (p *parser) accept(kind tokenKind) bool {
	if !p.sees(kind) {
		return false
	}
	p.next()
	return true
}

// expected reports the next token, or the end of the line if that comes first.
func (p *parser) expected(what string) *diag.Problem {
	t := p.peek(0)
	if t.startsLine && p.at > 0 {
		end := diag.Pos{File: p.file, Offset: int(p.tokens[p.at-1].end)}
		return p.errors.Add(end, "expected %s, found the end of the line", what)
	}
	return p.errors.Add(p.pos(t), "expected %s, found '%s'", what, p.text(t))
}

// skip drops the rest of a faulty statement.
func (p *parser) skip() {
	for !p.peek(0).startsLine && p.next().kind != ';' {
	}
}

// block reads statements up to an _ELSE or _END, which it returns, or to the end of the file.
func (p *parser) block() (body []statement, closer *statement) {
	for !p.sees(tokenEnd) && !p.errors.Full() && !p.gaveUp {
		switch first, second := p.peek(0), p.peek(1); {
		case first.kind == '*':
			body = append(body, p.pointer()...)
		case first.kind == tokenName && (second.kind == ':' || second.kind == '='):
			body = append(body, p.declaration())
		case first.kind == tokenName && isMacroName(p.text(first)):
			s := p.directiveOrCall()
			if s.kind == elseStatement || s.kind == endStatement {
				return body, &s
			}
			body = append(body, s)
		case startsOperand(first.kind):
			body = append(body, p.instruction()...)
		default:
			p.errors.Add(p.pos(first), "expected a declaration or an instruction, found '%s'", p.text(first))
			p.next()
			p.skip()
		}
	}
	return body, nil
}

// declaration reads "name:" and what belongs to it. Before an instruction, that is nothing.
func (p *parser) declaration() statement {
	name, colon := p.next(), p.next()
	s := statement{kind: labelStatement, pos: p.pos(name), name: p.text(name)}
	if colon.kind == '=' {
		p.errors.Add(p.pos(colon), "expected ':' after a name, found '='").Fix("write \"%s: ...\"", s.name)
	}
	switch {
	case p.text(p.peek(0)) == "_RESERVE":
		reserve := p.directiveOrCall()
		s.kind, s.operands = reserveStatement, reserve.operands
		if len(s.operands) != 1 {
			s.operands = []operand{{}}
		}
		return s
	case p.accept('['):
		s.kind, s.operands = listStatement, p.list()
	case p.seesValue():
		s.kind, s.operands = wordStatement, []operand{p.operand()}
	default:
		return s
	}
	p.endDeclaration()
	return s
}

// seesValue reports whether one operand follows, and not the start of an instruction or of another declaration.
func (p *parser) seesValue() bool {
	if !startsOperand(p.peek(0).kind) || isMacroName(p.text(p.peek(0))) {
		return false
	}
	after := 1
	if p.sees('-') || p.sees('&') {
		after++
	}
	if p.peek(after).kind == '(' {
		for after++; p.peek(after-1).kind != ')' && !p.peek(after).startsLine && p.peek(after).kind != ':'; {
			after++
		}
	}
	return p.peek(after).kind != ',' && p.peek(after).kind != ':'
}

func (p *parser) endDeclaration() {
	if p.accept(';') || p.peek(0).startsLine || p.sees('*') || p.peek(1).kind == ':' {
		return
	}
	p.expected("the end of the line after a declaration").Fix("operands are separated by ','")
	p.skip()
}

func (p *parser) pointer() []statement {
	p.next()
	if !p.sees(tokenName) || p.peek(1).kind != ':' {
		p.expected("a name and ':' after '*'").Fix("a pointer is written \"*p: x\"")
		p.skip()
		return nil
	}
	name, _ := p.next(), p.next()
	target := p.operand()
	if target.kind == nameOperand {
		target.kind = addressOperand
	} else if target.kind != brokenOperand {
		p.errors.Add(target.pos, "a pointer needs the name of what it points to").Fix("for a plain value, drop the '*'")
	}
	p.endDeclaration()
	return []statement{{kind: wordStatement, pos: p.pos(name), name: p.text(name), operands: []operand{target}}}
}

func (p *parser) list() []operand {
	values := []operand{p.operand()}
	for p.accept(',') && !p.sees(']') && !p.errors.Full() {
		values = append(values, p.operand())
	}
	if p.accept(']') {
		return values
	}
	p.expected("',' or ']' in a list")
	// The rest of the list may span lines. It ends, at the latest, where a statement does.
	for !p.sees(tokenEnd) && p.peek(1).kind != ':' && !p.accept(']') && !p.accept(';') {
		p.next()
		values = append(values, operand{})
	}
	return values
}

// operands reads values separated by commas, and the ';' after them.
func (p *parser) operands(s *statement) (ok bool) {
	for more := true; more; more = p.accept(',') && !p.errors.Full() {
		if p.text(p.peek(0)) == shiftFlag && len(s.operands) > 0 {
			p.next()
			s.shift = true
			break
		}
		s.operands = append(s.operands, p.operand())
		if p.text(p.peek(0)) == gluedShift {
			p.next()
			s.shift = true
			break
		}
	}
	if p.accept(';') {
		return true
	}
	if !p.peek(0).startsLine {
		p.expected("',' or ';'")
		p.skip()
		return false
	}
	p.expected("';'").Fix("write \"%s;\"", p.file.Text[s.pos.Offset:max(s.pos.Offset, int(p.tokens[p.at-1].end))])
	return true
}

// instruction reads one. It returns a label as well if it finds one with a ',' for its ':'.
func (p *parser) instruction() []statement {
	s := statement{kind: instructionStatement, pos: p.pos(p.peek(0))}
	first := p.at
	if !p.operands(&s) {
		s.kind = brokenStatement
		return []statement{s}
	}
	count := len(s.operands)
	head, last := s.operands[0], s.operands[count-1]
	switch {
	case count == 3 || count == 4:
		return []statement{s}
	case count == 5 && last.text == "SH":
		reportBareShift(&p.errors, last.pos)
		s.operands = s.operands[:4]
		return []statement{s}
	case count == 5 && head.kind == nameOperand && head.index == nil:
		comma := p.tokens[first+1]
		rest := strings.TrimSpace(p.file.Text[comma.end:p.tokens[p.at-1].end])
		p.errors.Add(p.pos(comma), "expected ':' after a label, found ','").Fix("write \"%s: %s\"", head.text, rest)
		s.operands = s.operands[1:]
		return []statement{{kind: labelStatement, pos: s.pos, name: head.text}, s}
	}
	hint := `write "a, b, c;" or "a, b, c, target;"`
	if _, builtIn := directives["_"+head.text]; builtIn || count > 1 && head.text != "" && head.text == strings.ToUpper(head.text) && len(head.text) > 1 {
		hint = fmt.Sprintf("a macro's name starts with '_', as in _%s", head.text)
	}
	p.errors.Add(s.pos, "an instruction has 3 or 4 operands, and this has %d", count).Fix("%s", hint)
	s.kind = brokenStatement
	return []statement{s}
}

func reportBareShift(errors *diag.List, pos diag.Pos) {
	errors.Add(pos, "the shift flag starts with '_'").Fix("write \"%s\"", shiftFlag)
}
