package assembler

import (
	"strconv"
	"strings"

	"slxs"
)

func startsOperand(kind tokenKind) bool {
	return kind == tokenName || kind == tokenNumber || kind == '-' || kind == '&'
}

func (p *parser) operand() operand {
	t := p.peek(0)
	switch {
	case t.kind == tokenNumber, t.kind == '-' && p.peek(1).kind == tokenNumber:
		return p.number()
	case t.kind == tokenName:
		return p.name()
	case t.kind == '&' && p.peek(1).kind == tokenName:
		p.next()
		o := p.name()
		if o.kind == nameOperand {
			o.kind = addressOperand
		}
		return o
	case p.accept('$'):
		return operand{kind: hereOperand, pos: p.pos(t)}
	case p.accept(tokenString):
		return operand{kind: stringOperand, pos: p.pos(t), text: strings.Trim(p.text(t), `"`)}
	}
	p.expected("a name or a number")
	for !p.peek(0).startsLine && !p.sees(',') && !p.sees(';') && !p.sees(']') {
		p.next()
	}
	if t.startsLine && (t.kind == '-' || t.kind == '&') {
		p.next() // a statement that starts here must consume something
	}
	return operand{pos: p.pos(t)}
}

// name reads a name, with its index if it has one.
func (p *parser) name() operand {
	t := p.next()
	o := operand{kind: nameOperand, pos: p.pos(t), text: p.text(t)}
	if !p.accept('(') {
		return o
	}
	for negative := p.accept('-'); ; {
		product := term{negative: negative}
		for more := true; more; more = p.accept('*') {
			switch factor := p.peek(0); {
			case p.sees(tokenNumber):
				product.factors = append(product.factors, p.number())
			case p.accept(tokenName):
				product.factors = append(product.factors, operand{kind: nameOperand, pos: p.pos(factor), text: p.text(factor)})
			default:
				p.expected("an index")
				p.accept(')')
				return operand{pos: o.pos}
			}
		}
		o.index = append(o.index, product)
		if negative = p.accept('-'); !negative && !p.accept('+') {
			break
		}
	}
	if !p.accept(')') {
		p.expected("')' after an index")
		return operand{pos: o.pos}
	}
	return o
}

func (p *parser) number() operand {
	o := operand{kind: numberOperand, pos: p.pos(p.peek(0))}
	negative := p.accept('-')
	t := p.next()
	written := p.text(t)
	digits, base := written, 10
	if len(digits) > 2 && strings.EqualFold(digits[:2], "0x") {
		digits, base = digits[2:], 16
	}
	for i := range len(digits) {
		digit, err := strconv.ParseUint(digits[i:i+1], base, 8)
		if err != nil {
			problem := p.errors.Add(p.pos(t), "%s is not a number", written)
			if isHexDigits(written) {
				problem.Fix("write \"0x%s\" for hexadecimal", written)
			} else {
				problem.Fix("numbers look like 10, -1 or 0x1f, and names start with a letter")
			}
			return operand{pos: o.pos}
		}
		o.number.word = (o.number.word*slxs.Word(base) + slxs.Word(digit)) & slxs.WordMask
		o.number.full = min(o.number.full*base+int(digit), hugeNumber)
	}
	if negative {
		o.number = number{-o.number.word & slxs.WordMask, -o.number.full}
	}
	if o.number.full > int(slxs.WordMask) || o.number.full < -int(slxs.TopBit) {
		p.warnings.Add(o.pos, "warning: this number is wider than 17 bits").Fix("it becomes 0x%05x", o.number.word)
	}
	return o
}
