package vectors

import (
	"fmt"
	"strconv"

	"slxs/internal/text"
)

// An omission counts the parts of a file that were passed over for one reason. It keeps only the first few lines.
type omission struct {
	noun, reason string
	count        int
	lines        []int
}

// omit notes that what starts on a line is not used. A file has few distinct reasons, however long it is.
func (l *lines) omit(number int, noun, reason string) {
	var same *omission
	for _, o := range l.omissions {
		if o.noun == noun && o.reason == reason {
			same = o
		}
	}
	if same == nil {
		same = &omission{noun: noun, reason: reason}
		l.omissions = append(l.omissions, same)
	}
	same.count++
	if len(same.lines) <= mostListed {
		same.lines = append(same.lines, number)
	}
}

// Omissions names what the reader has passed over. It is complete once Next has returned io.EOF.
func (r *Reader) Omissions() []error { return append(r.lines.omitted(), r.format.remarks()...) }

func (l *lines) omitted() []error {
	var all []error
	for _, o := range l.omissions {
		count := text.Count(o.count, o.noun)
		all = append(all, l.errorf(o.lines[0], "not used: %s %s%s", count, o.reason, o.where()))
	}
	return all
}

func (o *omission) where() string {
	if o.count == 1 {
		return ""
	}
	var numbers []string
	for _, number := range o.lines {
		numbers = append(numbers, strconv.Itoa(number))
	}
	return fmt.Sprintf(" (lines %s)", list(numbers))
}

// UnusedFields gathers the names of the fields that no tie reads, over all the cases of a file.
type UnusedFields struct {
	// Names are in the order in which they first appeared.
	Names []string

	seen map[string]bool
}

// NoteUnused adds the fields of c that ties leave out, and returns those that are new.
// COUNT only numbers the cases, so it is left out unless the program has such a variable.
func (r *Reader) NoteUnused(unused *UnusedFields, c Case, ties Ties) ([]string, error) {
	if unused.seen == nil {
		unused.seen = map[string]bool{}
	}
	before := len(unused.Names)
	for _, field := range ties.untied(c) {
		if unused.seen[field.Name] || field.isCounter() && !r.known(field.Name) {
			continue
		}
		if len(unused.Names) == mostUnused {
			return nil, r.lines.errorf(field.Line, "the file passes the limit of %s",
				text.Count(mostUnused, "unused field"))
		}
		unused.seen[field.Name] = true
		unused.Names = append(unused.Names, field.Name)
	}
	return unused.Names[before:], nil
}

// LateFields is the warning about unused fields that the first case lacks, and that c is the first to have.
func (r *Reader) LateFields(c Case, names []string) error {
	return r.lines.errorf(c.Line, "not used: %s, which the first case lacks; only its fields are tied", list(names))
}
