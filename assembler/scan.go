package assembler

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"slxs/internal/diag"
)

// A tokenKind is one of these, or a punctuation character.
type tokenKind byte

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenNumber
	tokenString
	tokenInvalid

	punctuation = ",;:[]()*&$+-="
)

type token struct {
	kind       tokenKind
	startsLine bool
	start, end int32
}

// scan splits a file into tokens, the last of which is tokenEnd.
func scan(file *diag.File, errors *diag.List) []token {
	var tokens []token
	src, startsLine := file.Text, true
	for at := 0; at < len(src); {
		rest := src[at:]
		first, size := utf8.DecodeRuneInString(rest)
		kind := tokenInvalid
		switch {
		case unicode.IsSpace(first):
			startsLine = startsLine || first == '\n'
			at += size
			continue
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, `\\`):
			at += lineLength(rest)
			continue
		case strings.HasPrefix(rest, "/*"):
			comment, after, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				errors.Add(diag.Pos{File: file, Offset: at}, "this comment never ends").Fix("close it with */")
			}
			startsLine = startsLine || strings.Contains(comment, "\n")
			at = len(src) - len(after)
			continue
		case isNameByte(rest[0]):
			for size < len(rest) && isNameByte(rest[size]) {
				size++
			}
			kind = tokenName
			if isDigit(rest[0]) {
				kind = tokenNumber
				size = len(strings.TrimSuffix(rest[:size], gluedShift))
			}
		case first == '"':
			if length := strings.IndexAny(rest[1:], "\"\n"); length >= 0 && rest[1+length] == '"' {
				kind, size = tokenString, length+2
			}
		case strings.ContainsRune(punctuation, first):
			kind = tokenKind(first)
		}
		tokens = append(tokens, token{kind, startsLine, int32(at), int32(at + size)})
		startsLine = false
		at += size
	}
	return append(tokens, token{tokenEnd, true, int32(len(src)), int32(len(src))})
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
