// Package source is what the guests' assemblers share: words with their places, and labels.
package source

import (
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/suggest"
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

var wordPattern = regexp.MustCompile(`[,:]|[^\s,:]+`)

// Lines yields the words of each line that has any before the comment mark.
func Lines(file *diag.File, comment string) iter.Seq[[]Word] {
	return func(yield func([]Word) bool) {
		for start, line := range file.Lines {
			line, _, _ = strings.Cut(line, comment)
			var words []Word
			for _, span := range wordPattern.FindAllStringIndex(line, -1) {
				words = append(words, Word{line[span[0]:span[1]], start.Plus(span[0])})
			}
			if len(words) > 0 && !yield(words) {
				return
			}
		}
	}
}

// Labels gives each label its value, and reports a repeated or unknown one.
type Labels struct {
	Errors  *diag.List
	defined map[string]label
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
	if !l.Has(name.Text) {
		Unknown(l.Errors, name, "label", name.Text, maps.Keys(l.defined))
	}
	return l.defined[name.Text].value
}

// Unknown reports a word that is none of the known ones. spelling is the word in the case of those.
func Unknown(errors *diag.List, word Word, kind, spelling string, known iter.Seq[string]) {
	const mostSearches = 50 // each reads every name
	problem := errors.Add(word.Pos, "there is no %s %s", kind, word.Text)
	if errors.Len() > mostSearches {
		return
	}
	if near := suggest.Closest(spelling, slices.Values(slices.Sorted(known))); near != "" {
		problem.Fix("did you mean %s?", near)
	}
}
