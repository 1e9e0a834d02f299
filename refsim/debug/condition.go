package debug

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs"
	"slxs/refsim"
)

// A moment is the machine, either as it stands or as it stood before its last instruction.
type moment struct {
	machine *refsim.Machine
	undone  *refsim.Effect // that instruction, or nil
}

func (m moment) word(addr slxs.Addr) int64 {
	if m.undone != nil && m.undone.B == addr {
		return int64(m.undone.MemB.Signed())
	}
	return int64(m.machine.Mem[addr].Signed())
}

func (m moment) cycle() int64 {
	if m.undone != nil {
		return int64(m.machine.Cycles) - 1
	}
	return int64(m.machine.Cycles)
}

func (m moment) pc() int64 {
	if m.undone != nil {
		return int64(m.undone.PC)
	}
	return int64(m.machine.PC)
}

// A condition is comparisons that are joined by && and ||. The zero value always holds.
type condition struct {
	text         string
	alternatives [][]comparison
	addrs        []slxs.Addr // that it reads
}

type comparison struct {
	left, right term
	orders      []int // the results of cmp.Compare for which it holds
}

// A term is a number, unless it has a way to be read.
type term struct {
	read   func(moment) int64
	isWord bool
	number int64
}

func (t term) at(m moment) int64 {
	if t.read == nil {
		return t.number
	}
	return t.read(m)
}

func (c *condition) holds(m moment) bool {
	fails := func(c comparison) bool { return !slices.Contains(c.orders, cmp.Compare(c.left.at(m), c.right.at(m))) }
	for _, all := range c.alternatives {
		if !slices.ContainsFunc(all, fails) {
			return true
		}
	}
	return c.alternatives == nil
}

var (
	ordersOf = map[string][]int{"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}

	comparisonForm = regexp.MustCompile(`^ ?` + termForm + ` ?(?:([=!<>]=|<|>) ?` + termForm + ` ?)?$`)
)

const termForm = `([-*$]?[\w.#]+(?:[(\[][\w.]+[)\]])?)`

func (s *Session) parseCondition(text string) (condition, error) {
	c := condition{text: text}
	for alternative := range strings.SplitSeq(text, "||") {
		var all []comparison
		for part := range strings.SplitSeq(alternative, "&&") {
			parsed, err := s.parseComparison(&c, part)
			if err != nil {
				return condition{}, err
			}
			all = append(all, parsed)
		}
		c.alternatives = append(c.alternatives, all)
	}
	return c, nil
}

// parseComparison takes a term by itself as "TERM != 0".
func (s *Session) parseComparison(in *condition, text string) (c comparison, err error) {
	match := comparisonForm.FindStringSubmatch(text)
	if match == nil {
		return c, fmt.Errorf(`%q is not a comparison; write it as in "n == 3 && t(0) < 0"`, strings.TrimSpace(text))
	}
	operator := cmp.Or(match[2], "!=")
	c.orders = ordersOf[operator]
	if c.left, err = s.parseTerm(in, match[1]); err != nil {
		return c, err
	}
	if c.right, err = s.parseTerm(in, cmp.Or(match[3], "0")); err != nil {
		return c, err
	}
	return c, cmp.Or(c.left.fitTo(c.right, operator), c.right.fitTo(c.left, operator))
}

// fitTo lets a number equal a word by its bits, and refuses one that would settle the comparison by itself.
func (t *term) fitTo(other term, operator string) error {
	const least, most = -1 << 16, 1<<16 - 1
	if !other.isWord || t.read != nil || least <= t.number && t.number <= most {
		return nil
	}
	isBits := t.number > 0 && t.number <= int64(slxs.WordMask)
	if !isBits || operator != "==" && operator != "!=" {
		return fmt.Errorf("words are compared as signed, from -65,536 to 65,535, and %d is outside that", t.number)
	}
	t.number = int64(slxs.Word(t.number).Signed())
	return nil
}

func (s *Session) parseTerm(in *condition, text string) (term, error) {
	if number, isNumber := parseNumber(text); isNumber {
		return term{number: number}, nil
	}
	if constant, found := s.findConstant(text); found {
		if constant.Table {
			return term{}, fmt.Errorf("%s is a table; compare one element, such as %[1]s(0)", text)
		}
		number, err := strconv.ParseInt(constant.Values[0], 10, 64)
		if err != nil {
			return term{}, fmt.Errorf("%s is too large to compare", text)
		}
		return term{number: number}, nil
	}
	switch {
	case s.isRegister(text, "pc"):
		return term{read: moment.pc}, nil
	case s.isRegister(text, "cycle"):
		return term{read: moment.cycle}, nil
	}
	if label, _ := s.program.Find(text); label.Kind == slxs.Label {
		return term{number: int64(label.Addr)}, nil
	}
	symbol, err := s.findWords(text)
	if err != nil {
		return term{}, err
	}
	addr, count := symbol.Words()
	if count != 1 {
		return term{}, fmt.Errorf("%s is a list; compare one word of it", text)
	}
	in.addrs = append(in.addrs, addr)
	return term{read: func(m moment) int64 { return m.word(addr) }, isWord: true}, nil
}

// parseNumber reads decimal or hexadecimal. A leading zero does not mean octal.
func parseNumber(text string) (number int64, ok bool) {
	base := 10
	if strings.Contains(strings.ToLower(text), "0x") {
		base = 0
	}
	number, err := strconv.ParseInt(text, base, 64)
	return number, err == nil
}
