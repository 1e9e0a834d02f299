package vectors

import (
	"fmt"
	"slices"
	"strings"
)

const mostParameters = 64

// Sections are the headers whose cases are wanted, such as "ENCRYPT" or "Keylen = 128". With none, all are.
type Sections struct {
	wanted []string
	found  []bool
}

// NewSections wants the cases that are below any of these headers.
func NewSections(wanted []string) *Sections {
	return &Sections{wanted: wanted, found: make([]bool, len(wanted))}
}

// RefuseUnmatched returns an error if a wanted section had no case in the files, which were read to their ends.
func (s *Sections) RefuseUnmatched(files []string) error {
	if i := slices.Index(s.found, false); i >= 0 {
		return fmt.Errorf("there is no case in a section %s of %s", quote(s.wanted[i]), list(files))
	}
	return nil
}

func (s *Sections) isAll() bool { return s == nil || len(s.wanted) == 0 }

// take reports whether a case below h is wanted, and notes by which sections.
func (s *Sections) take(h headers) bool {
	if s.isAll() {
		return true
	}
	taken := false
	for i, wanted := range s.wanted {
		if h.match(wanted) {
			s.found[i], taken = true, true
		}
	}
	return taken
}

func (s *Sections) quoted() string {
	var names []string
	for _, wanted := range s.wanted {
		names = append(names, quote(wanted))
	}
	return strings.Join(names, " or ")
}

// headers are those in force at some place in a file.
type headers struct {
	line                 int // of the last
	name                 string
	parameters, preamble []Field
}

func (r *responseFile) inForce() headers {
	return headers{line: r.headerLine, name: r.section, parameters: r.parameters, preamble: r.preamble}
}

func (h headers) String() string {
	var parts []string
	if h.name != "" {
		parts = append(parts, h.name)
	}
	for _, field := range h.parameters {
		parts = append(parts, field.asHeader())
	}
	if len(parts) == 0 {
		return "the start of the file"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func (f Field) asHeader() string { return strings.TrimSuffix(f.Name+"="+f.Value, "=") }

// passedOver counts the cases of the sections that are not wanted.
type passedOver struct {
	cases, sections       int
	firstLine, lastHeader int
	names                 []string // the first few
}

func (p *passedOver) add(c record) {
	if p.cases == 0 {
		p.firstLine = c.Line
	}
	if p.cases == 0 || c.headers.line != p.lastHeader {
		p.sections++
		if len(p.names) <= mostListed {
			p.names = append(p.names, c.headers.String())
		}
	}
	p.cases++
	p.lastHeader = c.headers.line
}

// readHeaders reads up to the next record.
func (r *responseFile) readHeaders() error {
	for {
		l, err := r.lines.next()
		if err != nil {
			return err
		}
		r.lastLine = l.number
		content := withoutComment(l.text)
		if content == "" {
			continue
		}
		if content[0] != '[' {
			r.unread(l)
			return nil
		}
		header, closed := strings.CutSuffix(content[1:], "]")
		if !closed {
			return r.errorf(l.number, "the header %s does not end with ]", quote(content))
		}
		r.enter(strings.TrimSpace(header), l.number)
		if len(r.parameters) > mostParameters {
			return r.errorf(l.number, "the headers pass the limit of %d parameters", mostParameters)
		}
	}
}

// enter takes a header. A name replaces the last name, and a run of parameters replaces the last run.
func (r *responseFile) enter(header string, number int) {
	r.opening, r.shared = true, nil
	r.headerLine = number
	if len(r.headers) <= mostListed && !slices.Contains(r.headers, "["+header+"]") {
		r.headers = append(r.headers, "["+header+"]")
	}
	if strings.Contains(header, "=") {
		r.addParameters(header, number)
	} else {
		if r.sectionLine > r.lastField {
			r.omit(r.sectionLine, "header", "with no case")
		}
		r.section, r.sectionLine = header, number
	}
	if r.wantedLine == 0 && !r.wanted.isAll() && slices.ContainsFunc(r.wanted.wanted, r.inForce().match) {
		r.wantedLine = number
	}
}

func (r *responseFile) addParameters(header string, number int) {
	if r.stale {
		r.parameters, r.stale = nil, false
	}
	for part := range strings.SplitSeq(header, ",") {
		field, _ := parseField(part, number)
		field.Incidental = true
		if i := slices.IndexFunc(r.parameters, func(f Field) bool { return f.Name == field.Name }); i >= 0 {
			r.omit(r.parameters[i].Line, "parameter", "given again before any case")
			r.parameters = slices.Delete(r.parameters, i, i+1)
		}
		r.parameters = append(r.parameters, field)
		if len(r.parameters) > mostParameters {
			return
		}
	}
}

// match reports whether the headers have each part of the wanted one.
func (h headers) match(wanted string) bool {
	wanted = strings.Trim(wanted, "[] ")
	if sameHeader(wanted, h.name) {
		return true
	}
	for part := range strings.SplitSeq(wanted, ",") {
		isPart := func(f Field) bool { return sameHeader(part, f.asHeader()) }
		isParameter := slices.ContainsFunc(h.parameters, isPart) || slices.ContainsFunc(h.preamble, isPart)
		if !sameHeader(part, h.name) && !isParameter {
			return false
		}
	}
	return true
}

func sameHeader(a, b string) bool {
	return a != "" && strings.EqualFold(strings.ReplaceAll(a, " ", ""), strings.ReplaceAll(b, " ", ""))
}

func (r *responseFile) noCase() error {
	switch {
	case r.wanted.isAll():
		return r.errorf(r.lastLine, "the file ends, and has had no case")
	case r.wantedLine > 0:
		return r.errorf(r.wantedLine, "there is no case in the section %s", r.wanted.quoted())
	case len(r.headers) == 0:
		return r.errorf(1, "there is no section %s; the file has no [header]", r.wanted.quoted())
	}
	return r.errorf(1, "there is no section %s; the file has %s", r.wanted.quoted(), list(r.headers))
}
