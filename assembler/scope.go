package assembler

import (
	"strings"

	"slxs"
	"slxs/internal/diag"
)

// A symbol is a declared name. Each expansion of a block gets its own.
type symbol struct {
	name   string
	kind   slxs.Kind
	pos    diag.Pos
	scope  *scope
	addr   int
	used   bool
	values []reference // of a variable or list; nil for a reserved list
	length int         // of a list
	align  int
	buffer *buffer // of a list that is one

	declaration *statement
	progress    progress // of measure
	broken      bool     // its contents have an error, so its length is unknown

	instruction int         // the index of the one that a label names
	marksBefore int         // how many of the assembly's marks stand before the label
	onLongCall  bool        // the label names a macro call that is not exactly one instruction
	subroutine  *subroutine // that starts at the label, or nil
}

// firstValue returns the address of a variable, or of the first element of a list.
func (sym *symbol) firstValue() int {
	if sym.kind == slxs.List {
		return sym.addr + 1
	}
	return sym.addr
}

// A scope holds the names of the program, or of one expansion of a block.
type scope struct {
	parent *scope
	names  map[string]reference
	call   *call // the innermost macro call, or nil

	subroutine *subroutine // whose own names these are, or nil
}

// A call is one expansion of a macro.
type call struct {
	macro  *macro
	pos    diag.Pos
	caller *call
	depth  int
	start  int // the index of its first instruction

	refused bool // a built-in macro has said with _ERROR what is wrong with its operands
}

func (s *scope) lookUp(name string) (reference, bool) {
	if owner, local, qualified := strings.Cut(name, localSeparator); qualified {
		return s.lookUpLocal(owner, local)
	}
	for ; s != nil; s = s.parent {
		if r, ok := s.names[name]; ok {
			return r, true
		}
	}
	return reference{}, false
}

// visibleNames yields the names of the scope and of those around it.
func (s *scope) visibleNames(yield func(string) bool) {
	for ; s != nil; s = s.parent {
		for name := range s.names {
			if !yield(name) {
				return
			}
		}
	}
}

// declare enters the names that a block declares, so that they can be used before their line.
func (a *assembly) declare(s *scope, block []statement) {
	for i := range block {
		st := &block[i]
		sym := &symbol{name: st.name, pos: st.pos, scope: s, declaration: st}
		switch st.kind {
		case constantStatement:
			a.declareConstant(s, st)
			continue
		case labelStatement:
			sym.kind = slxs.Label
		case wordStatement:
			sym.kind = slxs.Variable
		case listStatement, reserveStatement:
			sym.kind = slxs.List
			sym.length = len(st.operands)
		case subroutineStatement:
			a.declareSubroutine(s, st)
			continue
		default:
			continue
		}
		usable := a.checkDeclaration(s, st)
		if usable {
			a.bind(s, st.name, st.pos, reference{kind: nameOperand, symbol: sym})
		}
	}
}

// checkDeclaration reports a misuse of a name that starts with '_', and says whether to declare it even so.
func (a *assembly) checkDeclaration(s *scope, st *statement) (usable bool) {
	switch {
	case st.name[0] != '_' || a.isBuiltIn(st.pos.File):
		return true
	case st.name == mainLabel && s == a.globals:
		if st.kind != labelStatement {
			a.errors.Add(st.pos, "%s must label an instruction", mainLabel).Fix("write \"%s: a, b, c;\"", mainLabel)
		}
		return true
	case st.name == mainLabel:
		a.report(s.call, st.pos, "%s cannot be declared inside a block, whose labels are local", mainLabel)
	case st.name == zeroWord:
		if st.kind != wordStatement || st.operands[0].kind != numberOperand || st.operands[0].number.word() != 0 {
			a.report(s.call, st.pos, "%s always holds 0", zeroWord).Fix("remove this line")
		}
	default:
		a.report(s.call, st.pos, "names that start with '_' belong to the language").
			Fix("write \"%s\"", strings.TrimLeft(st.name, "_"))
		_, taken := s.lookUp(st.name)
		return !taken
	}
	return false
}

func (a *assembly) bind(s *scope, name string, pos diag.Pos, r reference) {
	a.countName(s, pos, name)
	a.refuseQualifiedName(s.call, name, pos)
	if earlier, taken := s.names[name]; taken {
		a.report(s.call, pos, "%s is declared twice", name).Note(earlier.declared, "the first is here")
		return
	}
	if s.names == nil {
		s.names = map[string]reference{}
	}
	r.declared = pos
	s.names[name] = r
}
