package assembler

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"slxs"
	"slxs/assembler/internal/quoted"
	"slxs/internal/diag"
)

// A tokenKind is one of these, or a punctuation character.
type tokenKind byte

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenNumber
	tokenString
	tokenCharacter
	tokenOperator // of two characters
	tokenInvalid

	punctuation = ",;:[]()*&$+-=/%<>^|~!?"
)

type token struct {
	kind       tokenKind
	startsLine bool
	start, end int32
}

// scan splits a file into tokens, the last of which is tokenEnd.
func scan(file *diag.File, errors *diag.List) []token {
	return scanWithComments(file, errors, func(start, end int) {})
}

// Comments returns the comments of a source, but not of what it includes. The Text of each is the whole comment
// with its marks, which for a "/*" may be several lines.
func Comments(name string, source []byte) ([]slxs.Line, error) {
	file, err := diag.NewFile(name, source)
	if err != nil {
		return nil, err
	}
	var comments []slxs.Line
	var errors diag.List
	tokens := scanWithComments(file, &errors, func(start, end int) {
		number := diag.Pos{File: file, Offset: start}.Line()
		comments = append(comments, slxs.Line{File: name, Number: number, Text: file.Text[start:end]})
	})
	if len(tokens)-1 > maxTokens { // the scan may have stopped short of the end
		errors.Add(diag.Pos{File: file, Offset: int(tokens[maxTokens].start)}, tooManyTokens)
	}
	if errors.Len() > 0 {
		return nil, newError(errors)
	}
	return comments, nil
}

func scanWithComments(file *diag.File, errors *diag.List, onComment func(start, end int)) []token {
	var tokens []token
	src := file.Text
	startsLine := true
	rawUntil := 0 // the end of a line that has an unclosed quote; searching it again would take quadratic time
	for at := 0; at < len(src) && len(tokens) <= maxTokens; {
		rest := src[at:]
		first, firstSize := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsSpace(first):
			startsLine = startsLine || first == '\n'
			at += firstSize
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, `\\`):
			end := at + lineLength(rest)
			onComment(at, end)
			at = end
		case strings.HasPrefix(rest, "/*"):
			comment, after, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				errors.Add(diag.Pos{File: file, Offset: at}, "this comment never ends").Fix("close it with */")
			}
			startsLine = startsLine || strings.Contains(comment, "\n")
			end := len(src) - len(after)
			onComment(at, end)
			at = end
		default:
			kind, size := firstToken(rest)
			if first == '"' || first == '\'' {
				raw := at < rawUntil || takesRawString(src, tokens)
				if !raw && quoted.Length(rest) == 0 {
					raw = true
					rawUntil = at + lineLength(rest)
				}
				kind, size = quotedToken(rest, raw)
			}
			tokens = append(tokens, token{kind: kind, startsLine: startsLine, start: int32(at), end: int32(at + size)})
			startsLine = false
			at += size
		}
	}
	end := int32(len(src))
	return append(tokens, token{kind: tokenEnd, startsLine: true, start: end, end: end})
}

// firstToken measures the token that s starts with.
func firstToken(s string) (kind tokenKind, size int) {
	first, firstSize := utf8.DecodeRuneInString(s)
	switch {
	case isDigit(s[0]):
		// In "2_shift", the flag is a token of its own.
		return tokenNumber, len(strings.TrimSuffix(leadingName(s), gluedShift))
	case isNameByte(s[0]):
		return tokenName, qualifiedNameLength(s)
	case startsWithLongOperator(s):
		return tokenOperator, 2
	case strings.ContainsRune(punctuation, first):
		return tokenKind(first), firstSize
	}
	return tokenInvalid, firstSize
}

func startsWithLongOperator(s string) bool {
	switch s[:min(len(s), 2)] {
	case "<<", ">>", "<=", ">=", "==", "!=", "&&", "||":
		return true
	}
	return false
}

// quotedToken measures the string or character that s starts with.
func quotedToken(s string, raw bool) (kind tokenKind, size int) {
	if raw {
		size = quoted.RawLength(s)
	} else {
		size = quoted.Length(s)
	}
	switch {
	case size == 0:
		return tokenInvalid, 1
	case s[0] == '"':
		return tokenString, size
	}
	return tokenCharacter, size
}

// takesRawString reports whether a string after these tokens has no escapes, so that it can hold a Windows path.
func takesRawString(src string, before []token) bool {
	if len(before) < 2 {
		return false
	}
	directive := before[len(before)-2]
	name := src[directive.start:directive.end]
	return name == "_INCLUDE" || name == "_BINARY" || name == "_ERROR"
}

func leadingName(s string) string {
	end := 0
	for end < len(s) && isNameByte(s[end]) {
		end++
	}
	return s[:end]
}

// qualifiedNameLength measures a name, or one like "double.x".
func qualifiedNameLength(s string) int {
	length := len(leadingName(s))
	rest, qualified := strings.CutPrefix(s[length:], localSeparator)
	if local := leadingName(rest); qualified && local != "" {
		length += len(localSeparator) + len(local)
	}
	return length
}

func lineLength(s string) int {
	if n := strings.IndexByte(s, '\n'); n >= 0 {
		return n
	}
	return len(s)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool {
	return c == '_' || isDigit(c) || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

func isHexDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789abcdefABCDEF") == "" }
