package assembler

import (
	"strings"

	"slxs"
	"slxs/internal/diag"
)

// A review looks through the encoded program for what assembles, but cannot be what was meant.
type review struct {
	*assembly
	written   map[int]bool // the words that instructions write by name
	pointedAt map[int]bool // those whose address the program holds
	warned    map[diag.Pos]bool
}

func (a *assembly) warnOfMistakes() {
	r := review{assembly: a, written: a.writtenWords(), pointedAt: map[int]bool{}, warned: map[diag.Pos]bool{}}
	for addr, word := range a.words {
		if word.kind == addressOperand || word.kind == lateOperand {
			r.pointedAt[int(a.result.Image[addr])] = true
		}
	}
	r.checkConstants()
	r.checkLists()
}

// warn blames an operand where the user wrote it, and only once however often that is expanded.
func (r review) warn(blamed reference, format string, args ...any) *diag.Problem {
	pos, c := r.userPlace(blamed.pos, blamed.call)
	if pos.File == nil || r.warned[pos] {
		return &diag.Problem{}
	}
	r.warned[pos] = true
	problem := r.warnings.Add(pos, "warning: "+format, args...)
	noteCalls(problem, c)
	return problem
}

func (r review) isConstantWord(o reference) bool {
	if o.kind != nameOperand || o.symbol.pos.File != r.prelude {
		return false
	}
	return o.symbol.kind == slxs.Variable && !strings.HasPrefix(o.symbol.name, "__")
}

func (r review) isZeroWord(o reference) bool { return r.isConstantWord(o) && o.symbol.name == zeroWord }

// checkConstants warns of each write that can change _zero, _one, _two or _minus.
func (r review) checkConstants() {
	borrowed := r.borrowsZero()
	for i, in := range r.code {
		b := in.operands[writtenField]
		if !r.isConstantWord(b) || borrowed && r.isZeroWord(b) || r.isRedirected(i) || r.changesNothing(i) {
			continue
		}
		r.warn(b, "this writes to %s, a built-in constant", b.symbol.name).
			Fix("every later use of it gets the new value; use a variable")
	}
}

// borrowsZero reports whether the program clears _zero, and so means to use it as scratch.
func (r review) borrowsZero() bool {
	for i, in := range r.code {
		if !r.isZeroWord(in.operands[0]) || !r.isZeroWord(in.operands[writtenField]) || in.pos.File == nil {
			continue
		}
		isJump := in.hasTarget && r.isZeroWord(in.operands[2])
		if value, fixed := r.fixedOperand(i, 2); fixed && value == 0 && !isJump && !r.isRedirected(i) {
			return true
		}
	}
	return false
}

// isRedirected reports whether the word that an instruction writes may be chosen at run time.
func (r review) isRedirected(instruction int) bool {
	addr := r.addrOf(instruction)
	viaLabel := r.pointedAt[addr] && r.isZeroWord(r.code[instruction].operands[writtenField])
	return r.written[addr+writtenField] || r.pointedAt[addr+writtenField] || viaLabel
}

// changesNothing reports whether an instruction writes back what its constant holds, as a jump or a test does.
func (r review) changesNothing(instruction int) bool {
	held := r.result.Image[r.wordOf(r.code[instruction].operands[writtenField])]
	subtracted, subtractedIsFixed := r.fixedOperand(instruction, 0)
	mixed, mixedIsFixed := r.fixedOperand(instruction, 2)
	value := (held-subtracted)&slxs.WordMask ^ mixed
	if r.code[instruction].shift {
		value >>= 1
	}
	return subtractedIsFixed && mixedIsFixed && value == held
}

// fixedOperand returns the value of an operand that never changes. Many programs keep a zero of their own.
func (r review) fixedOperand(instruction, field int) (value slxs.Word, fixed bool) {
	in, addr := r.code[instruction], r.addrOf(instruction)+field
	word := int(r.result.Image[addr])
	if r.written[addr] || word >= len(r.result.Image) {
		return 0, false
	}
	value = r.result.Image[word]
	isIdiom := r.isZeroWord(in.operands[writtenField]) || in.operands[0].sameAs(in.operands[2])
	isOwnZero := value == 0 && !r.written[word] && isIdiom && r.builtInCall(in.call) == nil
	return value, in.operands[field].isLiteral() || r.isConstantWord(in.operands[field]) || isOwnZero
}

func (r review) isListPointer(o reference) bool {
	return o.kind == nameOperand && o.symbol.kind == slxs.List && !o.indexed && !r.isBuiltIn(o.symbol.pos.File)
}

// checkLists warns of a macro that changes or compares the pointers of two lists. A built-in macro is judged as
// a whole. One of the user's may walk pointers on purpose, so each of its instructions is judged alone.
func (r review) checkLists() {
	for start, end := 0, 0; start < len(r.code); start = end {
		c := r.builtInCall(r.code[start].call)
		end = start + 1
		for c != nil && end < len(r.code) && r.builtInCall(r.code[end].call) == c {
			end++
		}
		if c == nil {
			c = r.code[start].call
		}
		if c != nil {
			r.checkPointers(c.macro, r.code[start:end])
		}
	}
}

func (r review) checkPointers(m *macro, code []instruction) {
	var first, second reference
	writes := false
	for _, in := range code {
		for field, o := range in.operands {
			if !r.isListPointer(o) {
				continue
			}
			writes = writes || field == writtenField
			if first.symbol == nil {
				first = o
			} else if o.symbol != first.symbol {
				second = o
			}
		}
	}
	compares := r.isBuiltIn(m.pos.File) && strings.HasPrefix(m.name, "_JUMP_")
	if second.symbol == nil || !writes && !compares {
		return
	}
	if second.pos.File == first.pos.File && second.pos.Offset < first.pos.Offset {
		first, second = second, first
	}
	r.warn(first, "%s and %s are lists, so %s works only on their pointers, and on no element",
		first.symbol.name, second.symbol.name, m.name).
		Fix("name elements, as in %s(i) inside a _REPEAT", first.symbol.name)
}
