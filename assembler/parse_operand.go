package assembler

import (
	"errors"
	"strings"
	"unicode/utf8"

	"slxs/assembler/internal/exact"
	"slxs/assembler/internal/quoted"
)

func startsOperand(kind tokenKind) bool {
	switch kind {
	case tokenName, tokenNumber, tokenCharacter, '-', '&', '~', '!', '(':
		return true
	}
	return false
}

// primary = NUMBER | CHARACTER | STRING | name | "&" name | "$" | "(" expression ")" .
func (p *parser) primary() operand {
	t := p.peek(0)
	switch {
	case t.kind == tokenNumber:
		return p.number()
	case t.kind == tokenCharacter:
		return p.character()
	case t.kind == tokenName:
		return p.name()
	case t.kind == '&' && p.peek(1).kind == tokenName:
		p.next()
		o := p.name()
		if o.kind == nameOperand {
			o.kind = addressOperand
		}
		return o
	case t.kind == '$':
		p.next()
		return operand{kind: hereOperand, pos: p.pos(t)}
	case t.kind == tokenString:
		p.next()
		return operand{kind: stringOperand, pos: p.pos(t), text: p.unquoted(t)}
	case t.kind == '(':
		p.next()
		return p.closeParenthesis(p.enclosed(), "')'")
	case t.kind == '&':
		p.next()
		return p.refuseOperand("a name after '&'")
	case p.seesOpenQuote():
		p.errors.Add(p.pos(t), "this quote is not closed on its line")
		p.next()
		p.skipOperand()
		return operand{kind: brokenOperand, pos: p.pos(t)}
	}
	return p.refuseOperand("a name or a number")
}

func (p *parser) seesOpenQuote() bool { return p.seesText(`"`) || p.seesText("'") }

// unquoted returns what is written between the quotes of a string or a character.
func (p *parser) unquoted(t token) string {
	quotes := p.quotes[p.file]
	if quotes == nil {
		return p.file.Text[t.start+1 : t.end-1]
	}
	contents, guessed := quotes.Between(t.start, t.end-1)
	if guessed {
		p.warnings.Add(p.pos(t), "warning: this text is not UTF-8, so its characters are read as Windows-1252").
			Fix(`save the file as UTF-8, or write a single byte as \xNN`)
	}
	return contents
}

// refuseOperand reports what is missing, and drops the rest of the operand.
func (p *parser) refuseOperand(missing string) operand {
	broken := operand{kind: brokenOperand, pos: p.pos(p.peek(0))}
	p.expected(missing)
	p.skipOperand()
	return broken
}

func (p *parser) skipOperand() {
	for !p.atLineEnd() && !p.sees(',') && !p.sees(';') && !p.sees(']') {
		p.next()
	}
}

// closeParenthesis takes the ")" after o.
func (p *parser) closeParenthesis(o operand, missing string) operand {
	if p.accept(')') || o.kind == brokenOperand {
		return o
	}
	return p.refuseOperand(missing)
}

// name = NAME [ "(" expression { "," expression } ")" ] .
func (p *parser) name() operand {
	o := p.plainName()
	if !p.accept('(') {
		return o
	}
	for {
		part := p.enclosed()
		if part.kind == brokenOperand {
			p.accept(')')
			return part
		}
		o.parts = append(o.parts, part)
		if !p.accept(',') {
			return p.closeParenthesis(o, "')'")
		}
	}
}

func (p *parser) plainName() operand {
	t := p.next()
	return operand{kind: nameOperand, pos: p.pos(t), text: p.text(t)}
}

func (p *parser) number() operand {
	t := p.next()
	value, err := exact.Parse(p.text(t))
	if errors.Is(err, exact.ErrSyntax) {
		p.reportBadNumber(t)
		p.skipOperand()
		return operand{kind: brokenOperand, pos: p.pos(t)}
	}
	return operand{kind: numberOperand, pos: p.pos(t), number: number{Int: value, overflows: err != nil}}
}

func (p *parser) reportBadNumber(t token) {
	written := p.text(t)
	problem := p.errors.Add(p.pos(t), "%s is not a number", written)
	switch {
	case len(written) > 1 && written[:2] == "0b":
		problem.Fix("binary digits are 0 and 1")
	case strings.Contains(written, "_"):
		problem.Fix("write it without '_'")
	case isHexDigits(written):
		problem.Fix("write \"0x%s\" for hexadecimal", written)
	default:
		problem.Fix("numbers look like 10, -1, 0x1f or 0b11, and names start with a letter")
	}
}

// character reads a literal such as 'a', which stands for its code point.
func (p *parser) character() operand {
	t := p.next()
	o := operand{kind: numberOperand, pos: p.pos(t)}
	written := p.unquoted(t)
	decoded, err := quoted.Decode(written)
	first, size := utf8.DecodeRuneInString(written)
	switch {
	case err != nil:
		p.errors.Add(o.pos, "this character has a wrong escape").Fix("%v", err)
	case len(decoded) == 1:
		o.number.Int = exact.Of(int(decoded[0]))
	case size > 1 && size == len(decoded):
		o.number.Int = exact.Of(int(first))
	default:
		p.errors.Add(o.pos, "single quotes hold one character").Fix("put a string in double quotes")
	}
	return o
}
