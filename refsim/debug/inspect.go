package debug

import (
	"context"
	"errors"
	"strings"

	"slxs"
	"slxs/internal/describe"
	"slxs/internal/text"
	"slxs/internal/value"
	"slxs/refsim"
)

// The rows that list shows around a place.
const (
	listedBefore = 3
	listedAfter  = 7
)

// peek returns the instruction at pc on the machine on display.
func (s *Session) peek(ctx context.Context, pc slxs.Addr) (refsim.Effect, error) {
	defer func(own slxs.Addr) { s.shown.PC = own }(s.shown.PC)
	s.shown.PC = pc
	for field := range slxs.Addr(slxs.RowWords) {
		word, err := s.words(ctx, pc+field, 1)
		if err == nil && field < 3 {
			_, err = s.words(ctx, slxs.Addr(word[0]), 1)
		}
		if err != nil {
			return refsim.Effect{}, err
		}
	}
	return s.shown.Peek(), nil
}

// where shows the instruction that runs next.
func (s *Session) where(ctx context.Context) error {
	e, err := s.peek(ctx, s.shown.PC)
	if err != nil {
		return err
	}
	s.printf("%s at %s", describe.Stop(e.Halts(), s.shown.Cycles), s.program.Place(e.PC))
	s.out.WriteString(describe.Source(s.program.SpanAt(e.PC)))
	if !e.Halts() {
		s.printf("%s", e.Trace(s.program, s.shown.Cycles+1))
	}
	return nil
}

func (s *Session) list(ctx context.Context, argument string) error {
	addrs, err := s.findPlace(argument)
	if err != nil {
		return err
	}
	// Where the source has no instruction, only what follows is likely to be code.
	inSource := s.program.SpanAt(addrs[0]).Kind == slxs.Instruction && addrs[0]%slxs.RowWords == 0
	var shownLine slxs.Line
	for row := -listedBefore; row < listedAfter; row++ {
		pc := addrs[0] + slxs.Addr(row*slxs.RowWords)
		span := s.program.SpanAt(pc)
		isData := inSource && span.Kind != slxs.Instruction
		wrapped := pc > addrs[0] // for an earlier row: it lies before address 0
		if isData || row < 0 && (!inSource || wrapped) {
			continue
		}
		e, err := s.peek(ctx, pc)
		if err != nil {
			return err
		}
		if inSource && span.Line != shownLine && span.Line.Number > 0 {
			s.printf("%s: %s", span.Line, span.Line.Text)
			shownLine = span.Line
		}
		marker := ""
		if pc == s.shown.PC {
			marker = "=>"
		}
		s.printf("%4s %04x  %-14s %s", marker, pc, s.program.NameOf(pc), e.Describe(s.program))
	}
	return nil
}

// isRegister reports whether name means the PC or the cycle count. A variable of that name wins, unless it has a '$'.
func (s *Session) isRegister(name, register string) bool {
	_, taken := s.program.Find(name)
	return name == "$"+register || name == register && !taken
}

func (s *Session) set(ctx context.Context, argument string) error {
	name, given, ok := strings.Cut(argument, "=")
	if !ok {
		name, given, ok = strings.Cut(argument, " ")
	}
	words := strings.Fields(name)
	if len(words) == 2 && (words[0] == "var" || words[0] == "variable") {
		words = words[1:] // as gdb spells it
	}
	if !ok || len(words) != 1 {
		return errors.New(`write "set NAME = VALUE", or "set NAME = 1, 2, 3" for a list`)
	}
	if s.isRegister(words[0], "pc") {
		return s.setPC(ctx, strings.TrimSpace(given))
	}

	symbol, err := s.findWords(words[0])
	if err != nil {
		return err
	}
	a, err := value.To(symbol, given)
	if err != nil {
		return err
	}
	s.history.change(func(m *refsim.Machine) { value.Store(m.Mem[:], a.Symbol, a.Values) })
	if err := s.loadBoard(ctx); err != nil {
		return err
	}
	if a.File != "" {
		s.printf("read %s from %s", text.Count(len(a.Values), "word"), a.File)
		return nil
	}
	lines, err := s.showSymbol(ctx, a.Symbol)
	s.printLines("", lines)
	return err
}

func (s *Session) setPC(ctx context.Context, place string) error {
	addrs, err := s.findPlace(place)
	if err != nil {
		return err
	}
	s.history.change(func(m *refsim.Machine) { m.PC = addrs[0] })
	if err := s.loadBoard(ctx); err != nil {
		return err
	}
	return s.showStop(ctx)
}
