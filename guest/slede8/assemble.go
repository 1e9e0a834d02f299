package slede8

import (
	"maps"
	"regexp"
	"strconv"
	"strings"

	"slxs"
	"slxs/guest"
	"slxs/guest/internal/source"
	"slxs/internal/diag"
)

var (
	labelPattern    = regexp.MustCompile(`^[0-9a-zA-ZæøåÆØÅ_-]+$`)
	numberPattern   = regexp.MustCompile(`^(?:0[xX]([0-9a-fA-F]+)|([0-9]+))$`)
	negativePattern = regexp.MustCompile(`^-[0-9]+$`)
	registerPattern = regexp.MustCompile(`^[rR](0?[0-9]|1[0-5])$`)
)

type statement struct {
	name     source.Word
	operands []source.Word
}

type assembly struct {
	errors     diag.List
	labels     source.Labels
	statements []statement
	size       int
}

// Assemble translates source. The error lists every problem found.
func (m Machine) Assemble(name string, text []byte) (*guest.Program, error) {
	file, err := diag.NewFile(name, text)
	if err != nil {
		return nil, err
	}
	a := new(assembly)
	a.labels.Errors = &a.errors
	for words := range source.Lines(file, ";", &a.errors) {
		a.read(words)
		if a.size > maxCodeBytes {
			a.errors.Add(words[0].Pos, "the program does not fit: a binary holds at most %d bytes of it", maxCodeBytes).
				Fix("memory ends here")
			return nil, a.errors.Err()
		}
		if a.errors.Full() {
			return nil, a.errors.Err()
		}
	}

	binary := []byte(Magic)
	lines := map[int]slxs.Line{}
	for _, s := range a.statements {
		line := s.name.Line()
		for _, b := range a.encode(s) {
			lines[len(binary)-len(Magic)] = line
			binary = append(binary, b)
		}
	}
	if err := a.errors.Err(); err != nil {
		return nil, err
	}
	return &guest.Program{Machine: m, Binary: binary, Memory: binary[len(Magic):], Lines: lines}, nil
}

// read takes one line: it defines the labels, and keeps the statement for when all are known.
func (a *assembly) read(words []source.Word) {
	for ; len(words) > 1 && words[1].Text == ":"; words = words[2:] {
		if !labelPattern.MatchString(words[0].Text) {
			a.errors.Add(words[0].Pos, "%s cannot be a label", words[0].Text).Fix("use letters, digits, '-' and '_'")
		}
		a.labels.Define(words[0], a.size)
	}
	if len(words) == 0 {
		return
	}
	s := statement{name: words[0]}
	for i := 1; i < len(words) && !a.errors.Full(); i++ {
		if words[i].Text == "," {
			a.errors.Add(words[i].Pos, "expected an operand, found ','")
			continue
		}
		s.operands = append(s.operands, words[i])
		if i+1 < len(words) && words[i+1].Text == "," {
			i++
		} else if i+1 < len(words) {
			a.errors.Add(words[i].End(), "expected ',' between operands")
		}
	}
	size := 2
	if strings.EqualFold(s.name.Text, dataDirective) {
		size = len(s.operands)
	}
	if size > 0 {
		a.statements = append(a.statements, s)
		a.size += size
	}
}

func (a *assembly) encode(s statement) (code []byte) {
	name := strings.ToUpper(s.name.Text)
	m, known := mnemonics[name]
	word := m.op<<4 | m.class
	count := len(strings.Fields(string(m.form)))
	switch {
	case !known:
		source.Unknown(&a.errors, s.name, "instruction", name, maps.Keys(mnemonics))
	case name == dataDirective:
		for _, operand := range s.operands {
			code = append(code, a.byteValue(operand))
		}
		return code
	case len(s.operands) != count:
		a.errors.Add(s.name.Pos, "wrong number of operands for %s", name).Fix("write \"%s%s\"", name, m.form)
	case m.form == oneRegister:
		word |= a.register(s.operands[0]) << 8
	case m.form == twoRegisters:
		word |= a.register(s.operands[0])<<8 | a.register(s.operands[1])<<12
	case m.form == assignment && strings.ContainsAny(s.operands[1].Text[:1], "rR"):
		word = settRegister | a.register(s.operands[0])<<4 | a.register(s.operands[1])<<8
	case m.form == assignment:
		word |= a.register(s.operands[0])<<4 | int(a.byteValue(s.operands[1]))<<8
	case m.form == address && numberPattern.MatchString(s.operands[0].Text) && !a.labels.Has(s.operands[0].Text):
		word |= a.number(s.operands[0], guest.MemoryBytes-1) << 4
	case m.form == address:
		word |= a.labels.Value(s.operands[0]) << 4
	}
	return []byte{byte(word), byte(word >> 8)}
}

func (a *assembly) register(operand source.Word) int {
	if !registerPattern.MatchString(operand.Text) {
		a.errors.Add(operand.Pos, "%s is not a register", operand.Text).Fix("they are r0 to r15")
		return 0
	}
	n, _ := strconv.Atoi(operand.Text[1:])
	return n
}

// byteValue takes a negative number as its two's complement.
func (a *assembly) byteValue(operand source.Word) byte {
	if !negativePattern.MatchString(operand.Text) {
		return byte(a.number(operand, 0xff))
	}
	n, err := strconv.ParseInt(operand.Text, 10, 8)
	if err != nil {
		a.errors.Add(operand.Pos, "%s does not fit a byte", operand.Text).Fix("write -128 to 255")
	}
	return byte(n)
}

func (a *assembly) number(operand source.Word, most uint64) int {
	const message = "%s is not a number from 0 to %d"
	found := numberPattern.FindStringSubmatch(operand.Text)
	if found == nil {
		a.errors.Add(operand.Pos, message, operand.Text, most).Fix("write it in decimal, or with 0x")
		return 0
	}
	digits, base := found[1], 16
	if digits == "" {
		digits, base = found[2], 10
	}
	n, err := strconv.ParseUint(digits, base, 16)
	if err != nil || n > most {
		a.errors.Add(operand.Pos, message, operand.Text, most)
		return 0
	}
	return int(n)
}

// A form is how an instruction's operands are written.
type form string

const (
	bare         form = ""
	oneRegister  form = " r0"
	twoRegisters form = " r0, r1"
	assignment   form = " r0, value"
	address      form = " label"
)

const dataDirective = ".DATA"

var mnemonics = map[string]struct {
	class, op int
	form      form
}{
	"STOPP":       {class: stopp, form: bare},
	"NOPE":        {class: nope, form: bare},
	"RETUR":       {class: retur, form: bare},
	"SETT":        {class: settByte, form: assignment},
	"FINN":        {class: finn, form: address},
	"HOPP":        {class: hopp, form: address},
	"BHOPP":       {class: bhopp, form: address},
	"TUR":         {class: tur, form: address},
	"LAST":        {class: memory, op: opLoad, form: oneRegister},
	"LAGR":        {class: memory, op: opStore, form: oneRegister},
	"LES":         {class: device, op: opInput, form: oneRegister},
	"SKRIV":       {class: device, op: opOutput, form: oneRegister},
	"OG":          {class: arithmetic, op: opAnd, form: twoRegisters},
	"ELLER":       {class: arithmetic, op: opOr, form: twoRegisters},
	"XELLER":      {class: arithmetic, op: opXor, form: twoRegisters},
	"VSKIFT":      {class: arithmetic, op: opShiftLeft, form: twoRegisters},
	"HSKIFT":      {class: arithmetic, op: opShiftRight, form: twoRegisters},
	"PLUSS":       {class: arithmetic, op: opAdd, form: twoRegisters},
	"MINUS":       {class: arithmetic, op: opSubtract, form: twoRegisters},
	"LIK":         {class: compare, op: opEqual, form: twoRegisters},
	"ULIK":        {class: compare, op: opUnequal, form: twoRegisters},
	"ME":          {class: compare, op: opLess, form: twoRegisters},
	"MEL":         {class: compare, op: opLessOrEqual, form: twoRegisters},
	"SE":          {class: compare, op: opGreater, form: twoRegisters},
	"SEL":         {class: compare, op: opGreaterOrEqual, form: twoRegisters},
	dataDirective: {},
}

// IsMnemonic reports whether a statement can start with word.
func (Machine) IsMnemonic(word string) bool {
	_, known := mnemonics[strings.ToUpper(word)]
	return known
}
