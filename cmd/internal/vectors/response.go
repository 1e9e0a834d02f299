package vectors

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"slxs/internal/text"
)

const counter = "COUNT"

var (
	bareFlag = regexp.MustCompile(`^[A-Z][A-Za-z_]*$`)
	// numberedName is the end of a field's name like "v#1" or "t#2(0)", which the variables of macro calls have.
	numberedName = regexp.MustCompile(`^\w#\d+(\(\d+\))?\s*=`)
)

// A responseFile is NIST's format: records of "NAME = VALUE" lines between empty lines, below [headers].
type responseFile struct {
	*lines
	wanted *Sections

	section string
	// The lines of the last header, of the last that is a name, and of the last field.
	headerLine, sectionLine, lastField int
	parameters                         []Field // from headers such as [Keylen = 128]
	// stale means that a record has come since the last parameter, so that the next starts a new set.
	stale bool
	// opening means that no record has come since the last header.
	opening bool
	shared  []Field // a record that holds for the cases after it, as a key does in the CCM files
	pending *Case   // read to see whether the record before it is shared
	queued  *record // read to see whether the record before it is a preamble
	// preamble is a record above the first header that holds for the whole file, as the lengths do in the CCM files.
	preamble []Field
	// last and beforeLast are the latest records.
	last, beforeLast record
	// fewestFields is the size of the smallest record before the last.
	fewestFields int
	passedOver   passedOver

	headers    []string // the first few, for errors
	wantedLine int
	lastLine   int
	yielded    bool
}

func (r *responseFile) next() (Case, error) {
	for {
		c, err := r.nextCase()
		if errors.Is(err, io.EOF) && !r.yielded {
			return Case{}, r.noCase()
		}
		if err != nil {
			return Case{}, err
		}
		if r.fewestFields == 0 || len(r.last.Fields) < r.fewestFields {
			r.fewestFields = len(r.last.Fields)
		}
		r.beforeLast, r.last = r.last, c
		if r.wanted.take(c.headers) {
			r.yielded = true
			return c.Case, nil
		}
		r.passedOver.add(c)
	}
}

// A record is a case, and the headers that it stands below.
type record struct {
	Case
	headers headers
}

// nextCase returns a record with the fields that hold for its whole section or file. Its own win.
func (r *responseFile) nextCase() (record, error) {
	if c := r.queued; c != nil {
		r.queued = nil
		return *c, nil
	}
	atStart := r.lastLine == 0
	c, err := r.ownFields()
	if err != nil {
		return record{}, err
	}
	first := r.withContext(c)
	if !atStart || len(r.headers) > 0 || r.pending != nil || c.has(counter) {
		return first, nil
	}
	// Only a header or the end can follow. A record is a preamble if the next case has none of its fields.
	c, err = r.ownFields()
	if errors.Is(err, io.EOF) {
		return first, nil
	}
	if err != nil {
		return record{}, err
	}
	second := r.withContext(c)
	if !second.hasNoneOf(first.Fields) {
		r.queued = &second
		return first, nil
	}
	for _, field := range first.Fields {
		field.Incidental = true
		r.preamble = append(r.preamble, field)
	}
	return r.withContext(c), nil
}

// remarks names the sections that were not wanted, and a last case that is shorter than any other.
func (r *responseFile) remarks() []error {
	var all []error
	if p := r.passedOver; p.cases > 0 {
		all = append(all, r.errorf(p.firstLine, "not used: %s in %s: %s",
			text.Count(p.cases, "case"), text.Count(p.sections, "other section"), list(p.names)))
	}
	if r.headerLine > r.lastField {
		all = append(all, r.errorf(r.headerLine, "no case follows this header; the file may be cut short"))
	}
	missing := r.last.lacking(r.beforeLast.Fields)
	if r.last.endsFile && len(r.last.Fields) < r.fewestFields && len(missing) > 0 {
		all = append(all, r.errorf(r.last.Line, "the last case has no %s; the file may be cut short",
			list(Case{Fields: missing}.fieldNames())))
	}
	return all
}

func (r *responseFile) ownFields() (Case, error) {
	if c := r.pending; c != nil {
		r.pending = nil
		return *c, nil
	}
	r.opening = r.lastLine == 0
	if err := r.readHeaders(); err != nil {
		return Case{}, err
	}
	first, err := r.readRecord()
	if err != nil || !r.opening || first.has(counter) {
		return first, err
	}
	// A first record is shared only if a numbered case follows that has none of its fields.
	second, err := r.readRecord()
	switch {
	case err != nil || len(second.Fields) == 0:
		return first, err
	case second.has(counter) && second.hasNoneOf(first.Fields):
		r.shared = first.Fields
		return second, nil
	}
	r.pending = &second
	return first, nil
}

// readRecord stops before a header, and so may return no field.
func (r *responseFile) readRecord() (Case, error) {
	var c Case
	for size := 0; ; {
		l, err := r.lines.next()
		if errors.Is(err, io.EOF) {
			c.endsFile = true
			return c, nil
		}
		if err != nil {
			return c, err
		}
		content := withoutComment(l.text)
		if strings.TrimSpace(l.text) == "" && len(c.Fields) > 0 {
			return c, nil
		}
		if content == "" {
			continue
		}
		field, valid := parseField(content, l.number)
		if content[0] == '[' || c.endsBefore(field) {
			r.unread(l)
			return c, nil
		}
		if !valid {
			return c, r.errorf(l.number, "%s is not NAME = VALUE, a [header] or a # comment", quote(content))
		}
		size += len(content)
		if size > text.MaxBytes || len(c.Fields) == mostFields {
			return c, r.errorf(c.Line, "the case passes the limit of %d MiB or %s",
				text.MaxBytes>>20, text.Count(mostFields, "field"))
		}
		c.Fields = append(c.Fields, field)
		c.Line = c.Fields[0].Line
		r.stale, r.lastField = true, l.number
	}
}

// endsBefore reports whether field starts another case, though no empty line says so.
func (c Case) endsBefore(field Field) bool {
	return len(c.Fields) > 0 && strings.EqualFold(field.Name, c.Fields[0].Name)
}

// withoutComment cuts a line at its first '#' that is not in the name of a field.
func withoutComment(line string) string {
	for i := range len(line) {
		if line[i] == '#' && (i == 0 || !numberedName.MatchString(line[i-1:])) {
			return strings.TrimSpace(line[:i])
		}
	}
	return strings.TrimSpace(line)
}

func parseField(content string, number int) (field Field, valid bool) {
	name, value, hasValue := strings.Cut(content, "=")
	field = Field{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value), Line: number}
	field.Incidental = !hasValue || strings.EqualFold(field.Name, counter)
	return field, hasValue && field.Name != "" || bareFlag.MatchString(content)
}

func (r *responseFile) withContext(c Case) record {
	c.Section = r.section
	for _, context := range [][]Field{r.shared, r.parameters, r.preamble} {
		c.Fields = append(c.Fields, c.lacking(context)...)
	}
	return record{Case: c, headers: r.inForce()}
}
