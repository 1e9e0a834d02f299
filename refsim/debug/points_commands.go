package debug

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs"
	"slxs/internal/text"
)

func (p *point) describe() string {
	line := fmt.Sprintf("%s: %s", p, p.what)
	if p.condition.text != "" {
		line += ", if " + p.condition.text
	}
	if p.temporary {
		line += ", once"
	}
	if p.hits > 0 {
		line += "; hit " + text.Count(p.hits, "time")
	}
	if p.ignore > 0 {
		line += "; ignores " + text.Count(p.ignore, "more hit")
	}
	return line
}

func (s *Session) addPoint(p *point) {
	s.points.made++
	p.number = s.points.made
	s.points.list = append(s.points.list, p)
	s.points.index()
	s.printf("%s", p.describe())
}

var withCondition = regexp.MustCompile(`^(?:(.+?) )?if (.+)$`)

// cutCondition takes "if CONDITION" from the end of an argument, if it is there.
func (s *Session) cutCondition(argument string) (rest string, c condition, err error) {
	match := withCondition.FindStringSubmatch(argument)
	if match == nil {
		return argument, c, nil
	}
	c, err = s.parseCondition(match[2])
	return match[1], c, err
}

// breaker returns the command that adds a breakpoint.
func breaker(temporary bool) func(*Session, context.Context, string) error {
	return func(s *Session, _ context.Context, argument string) error {
		place, c, err := s.cutCondition(argument)
		if err != nil {
			return err
		}
		addrs, err := s.findPlace(place)
		if err != nil {
			return err
		}
		what := s.program.Place(addrs[0])
		if len(addrs) > 1 {
			what += ", and in " + text.Count(len(addrs)-1, "more call")
		}
		s.addPoint(&point{on: onArrival, what: what, addrs: addrs, condition: c, temporary: temporary})
		return nil
	}
}

// watcher returns the command that adds watchpoints of one kind.
func watcher(on trigger) func(*Session, context.Context, string) error {
	return func(s *Session, _ context.Context, argument string) error {
		names, c, err := s.cutCondition(argument)
		if err != nil {
			return err
		}
		if names == "" {
			return errors.New(`name the words to watch before the "if"`)
		}
		for _, name := range splitList(names) {
			symbol, err := s.findWords(name)
			if err != nil {
				return err
			}
			p := &point{on: on, what: symbol.Name, condition: c}
			first, count := symbol.Words()
			for i := range count {
				p.addrs = append(p.addrs, first+slxs.Addr(i))
			}
			s.addPoint(p)
		}
		return nil
	}
}

func (s *Session) findPoint(number string) (*point, error) {
	for _, p := range s.points.list {
		if number == strconv.Itoa(p.number) {
			return p, nil
		}
	}
	return nil, fmt.Errorf("there is no breakpoint or watchpoint %s; \"info\" lists them", number)
}

func (s *Session) setCondition(_ context.Context, argument string) error {
	number, written, _ := strings.Cut(argument, " ")
	p, err := s.findPoint(number)
	if err != nil {
		return err
	}
	var c condition
	if written != "" {
		if c, err = s.parseCondition(written); err != nil {
			return err
		}
	}
	p.condition = c
	s.printf("%s", p.describe())
	return nil
}

func (s *Session) ignore(_ context.Context, argument string) error {
	number, written, _ := strings.Cut(argument, " ")
	p, err := s.findPoint(number)
	if err != nil {
		return err
	}
	count, err := text.ParseCount(written, 0, forever)
	if err != nil {
		return errors.New(`write "ignore N COUNT", with a count of hits from 0`)
	}
	p.ignore = count
	s.printf("%s", p.describe())
	return nil
}

func (s *Session) delete(_ context.Context, argument string) error {
	defer s.points.index()
	if argument == "" {
		s.points.list = nil
	}
	for _, number := range splitList(argument) {
		doomed, err := s.findPoint(number)
		if err != nil {
			return err
		}
		s.points.list = slices.DeleteFunc(s.points.list, func(p *point) bool { return p == doomed })
	}
	return nil
}

func (s *Session) info(_ context.Context, argument string) error {
	if argument == "display" {
		s.listDisplays()
		return nil
	}
	if len(s.points.list) == 0 {
		s.printf("no breakpoints or watchpoints")
	}
	for _, p := range s.points.list {
		s.printf("%s", p.describe())
	}
	return nil
}
