package debug

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/value"
)

func (s *Session) print(ctx context.Context, argument string) error {
	for _, request := range splitList(argument) {
		lines, err := s.show(ctx, request)
		if err != nil {
			return err
		}
		s.printLines("", lines)
	}
	return nil
}

func (s *Session) printLines(prefix string, lines []string) {
	for _, line := range lines {
		s.printf("%s%s", prefix, line)
	}
}

// show returns the lines for one thing that print or display is asked for.
func (s *Session) show(ctx context.Context, request string) ([]string, error) {
	name, form, _ := strings.Cut(request, "=")
	if constant, found := s.findConstant(request); found {
		return showConstant(constant), nil
	}
	switch {
	case s.isRegister(request, "pc"):
		return []string{s.program.Place(s.shown.PC)}, nil
	case s.isRegister(request, "cycle"):
		return []string{fmt.Sprint("cycle = ", s.shown.Cycles)}, nil
	}
	symbol, err := s.findWords(name)
	if err != nil {
		return nil, err
	}
	if wide, isWide := wideForms[form]; isWide {
		return s.showWide(ctx, symbol, wide)
	}
	view, err := value.ParseView(request, s.findWords)
	switch {
	case err != nil:
		wide := strings.Join(slices.Sorted(maps.Keys(wideForms)), ", ")
		return nil, fmt.Errorf("%q is no form for %s; write hex, hex16, %s", form, symbol.Name, wide)
	case view.File != "":
		return nil, fmt.Errorf("the debugger writes no files; try \"print %s=hex\"", view.Name)
	case !view.IsHex():
		return s.showSymbol(ctx, symbol)
	}
	words, err := s.wordsOf(ctx, symbol)
	if err != nil {
		return nil, err
	}
	digits, err := view.Hex(words)
	return []string{view.Name + " = " + digits}, err
}

// wordsOf gives only as many words of a buffer as its length says.
func (s *Session) wordsOf(ctx context.Context, symbol slxs.Symbol) ([]slxs.Word, error) {
	first, count := symbol.Words()
	words, err := s.words(ctx, first, count)
	if err != nil || !value.IsBuffer(symbol) {
		return words, err
	}
	length, err := s.words(ctx, symbol.LengthAt, 1)
	if err != nil {
		return nil, err
	}
	held := value.HeldOf(symbol, words, length[0])
	return held.Words, held.Check(symbol)
}

func (s *Session) showSymbol(ctx context.Context, symbol slxs.Symbol) (lines []string, err error) {
	words, err := s.wordsOf(ctx, symbol)
	if err != nil {
		return nil, err
	}
	if len(words) == 0 && value.IsBuffer(symbol) {
		return []string{symbol.Name + " is empty"}, nil
	}
	for i, word := range words {
		lines = append(lines, value.WordName(symbol, i)+" = "+word.Describe())
	}
	return lines, nil
}

// A display is something to print at each stop.
type display struct {
	number  int
	request string
}

type displays struct {
	list []display
	made int
}

func (s *Session) display(ctx context.Context, argument string) error {
	if argument == "" {
		return s.showDisplays(ctx)
	}
	for _, request := range splitList(argument) {
		lines, err := s.show(ctx, request)
		if err != nil {
			return err
		}
		s.displays.made++
		s.displays.list = append(s.displays.list, display{s.displays.made, request})
		s.printLines(fmt.Sprint(s.displays.made, ": "), lines)
	}
	return nil
}

func (s *Session) undisplay(_ context.Context, argument string) error {
	if argument == "" {
		s.displays.list = nil
	}
	for _, number := range splitList(argument) {
		at := slices.IndexFunc(s.displays.list, func(d display) bool { return number == strconv.Itoa(d.number) })
		if at < 0 {
			return fmt.Errorf("there is no display %s; \"info display\" lists them", number)
		}
		s.displays.list = slices.Delete(s.displays.list, at, at+1)
	}
	return nil
}

func (s *Session) listDisplays() {
	if len(s.displays.list) == 0 {
		s.printf("no displays")
	}
	for _, d := range s.displays.list {
		s.printf("display %d: %s", d.number, d.request)
	}
}

// showStop shows the next instruction and the displays.
func (s *Session) showStop(ctx context.Context) error {
	if err := s.where(ctx); err != nil {
		return err
	}
	return s.showDisplays(ctx)
}

func (s *Session) showDisplays(ctx context.Context) error {
	for _, d := range s.displays.list {
		lines, err := s.show(ctx, d.request)
		if errors.Is(err, ErrBoard) {
			return err
		}
		if err != nil { // a word does not fit the form just now, which is no fault of the command's
			lines = []string{err.Error()}
		}
		s.printLines(fmt.Sprint(d.number, ": "), lines)
	}
	return nil
}
