package assembler

import (
	"strings"

	"slxs"
	"slxs/assembler/internal/exact"
	"slxs/internal/diag"
)

const (
	mainLabel  = "_main"
	zeroWord   = "_zero"
	shiftFlag  = "_SH"
	bareShift  = "SH" // a common slip for shiftFlag
	gluedShift = "_shift"

	callName        = "_CALL"
	declassifyName  = "_DECLASSIFY"
	returnName      = "_RETURN"
	shortReturnName = "_RET"
)

// A statement is a declaration, a label, an instruction, a macro call or a directive.
type statement struct {
	kind         statementKind
	pos          diag.Pos
	name         string // what it declares or calls
	operands     []operand
	shift        bool
	body, orElse []statement
	end          diag.Pos // of the _END that closes the body
}

type statementKind byte

const (
	labelStatement statementKind = iota
	wordStatement
	listStatement
	reserveStatement
	constantStatement
	tableStatement
	binaryStatement
	instructionStatement
	callStatement
	macroStatement
	subroutineStatement
	repeatStatement
	ifStatement
	ifLiteralStatement
	ifSameStatement
	alignStatement
	includeStatement
	errorStatement
	assertStatement
	elseStatement
	endStatement
	// brokenStatement stands for an instruction that did not parse.
	brokenStatement
)

func (s *statement) isCondition() bool {
	return s.kind == ifStatement || s.kind == ifLiteralStatement || s.kind == ifSameStatement
}

func (s *statement) opensBlock() bool {
	return s.kind == macroStatement || s.kind == subroutineStatement || s.kind == repeatStatement || s.isCondition()
}

func (s *statement) closesBlock() bool { return s.kind == elseStatement || s.kind == endStatement }

// An operand is an expression as written, before its names are looked up.
type operand struct {
	kind     operandKind
	joinedBy operator // to the parts before it, in a termsOperand
	pos      diag.Pos
	text     string    // a name, a unary operator, or what stands between a string's quotes
	parts    []operand // of a name, what stands in its parentheses
	number   number
}

func (o operand) isPlainName() bool { return o.kind == nameOperand && o.parts == nil }

type operandKind byte

const (
	// brokenOperand already has its error; later passes keep quiet about it.
	brokenOperand operandKind = iota
	nameOperand
	addressOperand // &name
	numberOperand
	hereOperand // $

	// These are evaluated, so no reference has them.
	stringOperand
	unaryOperand
	termsOperand    // a + b - c
	choiceOperand   // a ? b : c
	listOperand     // [a, b]
	computedOperand // _TABLE
	fileOperand     // _BINARY

	// Only a reference has these.
	constantOperand // the name of a constant, in its scope
	tableOperand
	lateOperand // a number that depends on an address
)

// A number is exact, unless it is written too long for that. Then it is good only as a word.
type number struct {
	exact.Int
	overflows bool
	from      *origin
}

func (n number) word() slxs.Word { return slxs.Word(n.Low32()) & slxs.WordMask }

// isMacroName tells the names of macros and directives, like _MOV, from those of system words, like _one.
func isMacroName(name string) bool {
	bare := strings.TrimLeft(name, "_")
	return bare != name && bare != "" && 'A' <= bare[0] && bare[0] <= 'Z'
}
