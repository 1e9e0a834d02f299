// Package vectors reads test vectors, from NIST's response files, ACVP's JSON and CSV, and ties them to a program.
// It holds one case at a time, except of JSON.
package vectors

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/text"
)

const (
	mostFields = 16_384 // a spreadsheet's columns
	mostUnused = 4 * mostFields
	// mostListed is how many names an error lists, and shownBytes how much of a name or value it quotes.
	mostListed = 20
	shownBytes = 40
)

// A Field is a named value of a case.
type Field struct {
	Name, Value string
	// File is set in JSON, where a case may be made of two.
	File string
	Line int
	// Incidental marks what describes a case and is seldom its data: COUNT, a flag, or a section's parameter.
	Incidental bool

	kind kind
}

func (f Field) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.File, f.Line, fmt.Errorf(format, args...))
}

// A Case is a record of a response file, a test of ACVP, or a row of CSV.
type Case struct {
	Line int
	// Section is the last header that is a bare name, such as ENCRYPT, or the direction of an ACVP group.
	Section string
	// ID is ACVP's tcId.
	ID     string
	Fields []Field
	// Unfit says why the case is more than one run on its fields, if it is.
	Unfit error

	// endsFile means that not even an empty line follows, so the case may have been cut short.
	endsFile bool
	// index is what byName gives for the whole case. [Reader.Next] sets it.
	index     map[string][]int
	measuring measuring
}

// isCounter reports whether the field only numbers a case, or what holds it.
func (f Field) isCounter() bool {
	isID := f.Name == "tcId" || f.Name == "tgId" || f.Name == "vsId"
	return f.Incidental && (isID || strings.EqualFold(f.Name, counter))
}

// Options say what to look for in a file.
type Options struct {
	// Sections keeps only the cases below some headers. It may be nil, and may serve several files.
	Sections *Sections
	// Known reports whether a column of that name is of use. It tells a CSV file's header from its title.
	Known func(name string) bool
	// MeasureLists makes the lengths that a response file states count for plain lists too, and not only for buffers.
	MeasureLists bool
	// MayBeEmpty means that a row of empty cells could be meant as a case, so that passing over it needs a word.
	MayBeEmpty bool
}

// A Reader yields a file's cases.
type Reader struct {
	lines  *lines
	format format
	acvp   *acvpFile // the format, if it is that
	known  func(name string) bool

	measuring  measuring
	cases      int // read so far
	monteCarlo bool
}

// A format is one kind of file.
type format interface {
	next() (Case, error)
	// remarks is what it has to say at the end of the file, beside what it told [lines.omit].
	remarks() []error
}

// NewReader tells the file's format from its name, or else from its start.
func NewReader(name string, file io.Reader, options Options) (r *Reader, err error) {
	const startBytes = 1024
	buffered := bufio.NewReader(file)
	start, err := buffered.Peek(startBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("cannot read %s: %w", name, cmp.Or(errors.Unwrap(err), err))
	}
	r = &Reader{known: options.Known}
	if isJSON(name, start) {
		r.acvp, err = newACVP(name, buffered, options.Sections)
		if err != nil {
			return nil, err
		}
		r.lines, r.format, r.measuring = r.acvp.lines, r.acvp, allLists
		return r, nil
	}

	l := &lines{name: name, reader: text.NewLineReader(name, buffered)}
	r.lines = l
	if err := l.readAhead(); err != nil {
		return nil, err
	}
	if len(l.ahead) == 0 {
		return nil, l.errorf(1, "there is no case; the file is empty")
	}
	if isResponseFile(name, l.ahead) {
		r.format = &responseFile{lines: l, wanted: options.Sections}
		r.measuring, r.monteCarlo = buffersOnly, announcesMonteCarlo(name, l.ahead)
		if options.MeasureLists {
			r.measuring = allLists
		}
		return r, nil
	}
	if !options.Sections.isAll() {
		return nil, l.errorf(1, "there is no section %s; this is CSV, which has none", options.Sections.quoted())
	}
	table, err := newTable(l, options.Known)
	if err != nil {
		return nil, err
	}
	table.namesEmptyRows = options.MayBeEmpty
	r.format = table
	return r, nil
}

// Name returns that of the file.
func (r *Reader) Name() string { return r.lines.name }

func (r *Reader) isTable() bool {
	_, is := r.format.(*table)
	return is
}

// Next returns a case, or io.EOF after the last. A file or section with no case is an error.
func (r *Reader) Next() (Case, error) {
	r.cases++
	c, err := r.format.next()
	c.index, c.measuring = c.byName(), r.measuring
	if c.Unfit == nil {
		c.Unfit = r.refuseSeeded(c)
	}
	return c, err
}

var responseLine = regexp.MustCompile(`^(\[.*\]$|\w+\s*=\s*\w)`)

func isResponseFile(name string, start []line) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".rsp", ".req", ".fax":
		return true
	case ".csv", ".tsv":
		return false
	}
	for _, l := range start {
		if content := strings.TrimSpace(l.text); content != "" && content[0] != '#' {
			return responseLine.MatchString(content)
		}
	}
	return true
}

type line struct {
	text   string
	number int
}

// lines is a file whose start can be looked at before it is read.
type lines struct {
	name   string
	reader *text.LineReader
	ahead  []line

	omissions []*omission
}

// readAhead reads the lines in which the format must show, from the first that is not empty.
func (l *lines) readAhead() error {
	const mostLines = 200
	for size := 0; len(l.ahead) < mostLines && size < text.MaxLineBytes; {
		content, number, err := l.reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if len(l.ahead) > 0 || strings.TrimSpace(content) != "" {
			l.ahead = append(l.ahead, line{content, number})
			size += len(content)
		}
	}
	return nil
}

func (l *lines) next() (line, error) {
	if len(l.ahead) == 0 {
		content, number, err := l.reader.Next()
		return line{content, number}, err
	}
	first := l.ahead[0]
	l.ahead = l.ahead[1:]
	return first, nil
}

// unread gives back the line that next returned last.
func (l *lines) unread(last line) { l.ahead = slices.Insert(l.ahead, 0, last) }

func (l *lines) errorf(number int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.name, number, fmt.Errorf(format, args...))
}

// errorIn places an error at a field of a case.
func (r *Reader) errorIn(c Case, at Field, err error) error {
	at.File = r.fileOf(at)
	return c.errorAt(at, err)
}

func (r *Reader) fileOf(field Field) string { return cmp.Or(field.File, r.lines.name) }

func (c Case) errorAt(at Field, err error) error {
	if c.ID == "" {
		return at.errorf("%w", err)
	}
	return at.errorf("tcId %s: %w", c.shownID(), err)
}

func (c Case) shownID() string { return text.Clip(c.ID, shownBytes) }

func quote(s string) string { return fmt.Sprintf("%q", text.Clip(s, shownBytes)) }

// list writes the first few names, for a message.
func list(names []string) string {
	var shown []string
	for _, name := range names[:min(len(names), mostListed)] {
		shown = append(shown, text.Clip(name, shownBytes))
	}
	if len(names) > mostListed {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}

func (c Case) fieldNames() []string {
	var names []string
	for _, field := range c.Fields {
		names = append(names, field.Name)
	}
	return names
}

func (c Case) has(name string) bool {
	return slices.ContainsFunc(c.Fields, func(f Field) bool { return strings.EqualFold(f.Name, name) })
}

// byName returns the indices of the fields, under their names in lower case.
func (c Case) byName() map[string][]int {
	indices := make(map[string][]int, len(c.Fields))
	for i, field := range c.Fields {
		name := strings.ToLower(field.Name)
		indices[name] = append(indices[name], i)
	}
	return indices
}

// lacking returns those of fields whose names c does not have.
func (c Case) lacking(fields []Field) []Field {
	if len(fields) == 0 {
		return nil
	}
	own := c.byName()
	return slices.DeleteFunc(slices.Clone(fields), func(f Field) bool { return own[strings.ToLower(f.Name)] != nil })
}

func (c Case) hasNoneOf(fields []Field) bool { return len(c.lacking(fields)) == len(fields) }
