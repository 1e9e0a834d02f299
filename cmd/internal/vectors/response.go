package vectors

import (
	"errors"
	"io"
	"regexp"
	"slices"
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
	wanted string

	section    string
	parameters []Field // from headers such as [Keylen = 128]
	// stale means that a record has come since the last parameter, so that the next starts a new set.
	stale bool
	// opening means that no record has come since the last header.
	opening bool
	shared  []Field // a record that holds for the cases after it, as a key does in the CCM files
	pending *Case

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
		if r.inWantedSection() {
			r.yielded = true
			return r.withContext(c), nil
		}
	}
}

func (r *responseFile) nextCase() (Case, error) {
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
	case second.has(counter) && !slices.ContainsFunc(first.fieldNames(), second.has):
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
		r.stale = true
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

// withContext adds the fields that hold for a whole section. The case's own win.
func (r *responseFile) withContext(c Case) Case {
	c.Section = r.section
	own := c
	for _, field := range slices.Concat(r.shared, r.parameters) {
		if !own.has(field.Name) {
			c.Fields = append(c.Fields, field)
		}
	}
	return c
}
