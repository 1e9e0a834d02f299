// Package source is what the guests' assemblers share: words with their places, and labels.
package source

import (
	"iter"
	"maps"
	"strings"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/diag/suggest"
)

// A Word is a run of text, or one ',' or ':'.
type Word struct {
	Text string
	Pos  diag.Pos
}

// End returns the place just after the word.
func (w Word) End() diag.Pos { return w.Pos.Plus(len(w.Text)) }

// Line returns the line that the word is on.
func (w Word) Line() slxs.Line {
	return slxs.Line{File: w.Pos.File.Name, Number: w.Pos.Line(), Text: strings.TrimSpace(w.Pos.LineText())}
}

// mostWordsInLine is several times what fills either machine's memory.
const mostWordsInLine = 1 << 16

// Lines yields the words of each line that has any before the comment mark. A line with too many is an error.
func Lines(file *diag.File, comment string, errors *diag.List) iter.Seq[[]Word] {
	return func(yield func([]Word) bool) {
		for start, line := range file.Lines {
			line, _, _ = strings.Cut(line, comment)
			words := split(start, line)
			if len(words) > mostWordsInLine {
				errors.Add(start, "this line has more than the limit of 65,536 words, commas and colons")
				continue
			}
			if len(words) > 0 && !yield(words) {
				return
			}
		}
	}
}

// split stops at one word too many.
func split(start diag.Pos, line string) (words []Word) {
	const spaces = " \t\f"
	for at := 0; at < len(line) && len(words) <= mostWordsInLine; {
		if strings.IndexByte(spaces, line[at]) >= 0 {
			at++
			continue
		}
		length := strings.IndexAny(line[at:], spaces+",:")
		if length < 0 {
			length = len(line) - at
		}
		length = max(length, 1) // a ',' or ':'
		words = append(words, Word{line[at : at+length], start.Plus(at)})
		at += length
	}
	return words
}

// Labels gives each label its value, and reports a repeated or unknown one.
type Labels struct {
	Errors   *diag.List
	defined  map[string]label
	searched int
}

type label struct {
	pos   diag.Pos
	value int
}

// Define reports whether the name was new.
func (l *Labels) Define(name Word, value int) bool {
	if earlier, taken := l.defined[name.Text]; taken {
		l.Errors.Add(name.Pos, "%s is defined twice", name.Text).Note(earlier.pos, "the first is here")
		return false
	}
	if l.defined == nil {
		l.defined = map[string]label{}
	}
	l.defined[name.Text] = label{name.Pos, value}
	return true
}

// Has reports whether the name is defined.
func (l *Labels) Has(name string) bool {
	_, defined := l.defined[name]
	return defined
}

// Value returns the label's value, or reports an error and returns 0.
func (l *Labels) Value(name Word) int {
	if l.Has(name.Text) {
		return l.defined[name.Text].value
	}
	const mostSearched = 200_000 // each suggestion reads every name
	l.searched += len(l.defined)
	candidates := l.defined
	if l.searched > mostSearched {
		candidates = nil
	}
	Unknown(l.Errors, name, "label", name.Text, maps.Keys(candidates))
	return 0
}

// Unknown reports a word that is none of the known ones. spelling is the word in the case of those.
func Unknown(errors *diag.List, word Word, kind, spelling string, known iter.Seq[string]) {
	problem := errors.Add(word.Pos, "there is no %s %s", kind, word.Text)
	if near := suggest.Closest(spelling, known); near != "" {
		problem.Fix("did you mean %s?", near)
	}
}
