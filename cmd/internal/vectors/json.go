package vectors

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"slxs/internal/text"
)

// A JSON file is held whole, since a group's properties may follow its tests.
const (
	mostJSONBytes  = 64 << 20
	mostJSONValues = 1 << 20
	mostJSONDepth  = 32
)

// A kind is what JSON says a value is. The zero kind is text from any other file.
type kind string

const (
	jsonString kind = "a string"
	jsonNumber kind = "a number"
	jsonBool   kind = "true or false"
	jsonNull   kind = "null"
	jsonArray  kind = "an array"
	jsonObject kind = "an object"
)

// A node is a JSON value that knows its place. In an object it has a name.
type node struct {
	Field
	children []node
}

func (n node) member(name string) (node, bool) {
	for _, child := range n.children {
		if child.Name == name && n.kind == jsonObject {
			return child, true
		}
	}
	return node{}, false
}

// fieldsBut returns the members of an object, without one.
func (n node) fieldsBut(name string) []Field {
	var fields []Field
	for _, child := range n.children {
		if child.Name != name {
			fields = append(fields, child.Field)
		}
	}
	return fields
}

var jsonStart = regexp.MustCompile(`^\s*(\[\s*)?\{\s*["}]`)

// isJSON judges by a file's name, or by its first bytes.
func isJSON(name string, start []byte) bool {
	decoded, _ := text.Decode(name, start[:len(start)&^1]) // whole characters of UTF-16
	return strings.EqualFold(filepath.Ext(name), ".json") || jsonStart.MatchString(decoded)
}

// A jsonParser adds lines, limits and a check for repeated names to the standard decoder.
type jsonParser struct {
	name, content string
	decoder       *json.Decoder
	// line is the number of the one that offset lies in.
	line, offset int
	values       int
}

func readJSON(name string, file io.Reader) (node, error) {
	data, err := io.ReadAll(io.LimitReader(file, mostJSONBytes+1))
	if err != nil {
		return node{}, fmt.Errorf("cannot read %s: %w", name, err)
	}
	if len(data) > mostJSONBytes {
		return node{}, fmt.Errorf("%s is larger than the limit of %d MiB for JSON", name, mostJSONBytes>>20)
	}
	content, err := text.Decode(name, data)
	if err != nil {
		return node{}, err
	}
	p := &jsonParser{name: name, content: content, line: 1, decoder: json.NewDecoder(strings.NewReader(content))}
	p.decoder.UseNumber()
	if strings.TrimSpace(content) == "" {
		return node{}, p.errorf("there is no case; the file is empty")
	}
	root, err := p.value(0)
	if err != nil {
		return node{}, err
	}
	if rest := strings.TrimLeft(content[p.offset:], " \t\n"); rest != "" {
		p.moveTo(len(content) - len(rest))
		return node{}, p.errorf("%s follows the end of the JSON", quote(rest))
	}
	return root, nil
}

func (p *jsonParser) errorf(format string, args ...any) error {
	return Field{File: p.name, Line: p.line}.errorf(format, args...)
}

func (p *jsonParser) moveTo(offset int) {
	p.line += strings.Count(p.content[p.offset:offset], "\n")
	p.offset = offset
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	p.moveTo(int(p.decoder.InputOffset()))
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, p.errorf("the JSON does not end; the file may be cut short")
	case err != nil:
		return nil, p.errorf("this is not JSON: %w", err)
	}
	return token, nil
}

func (p *jsonParser) value(depth int) (node, error) {
	token, err := p.token()
	if err != nil {
		return node{}, err
	}
	p.values++
	if p.values > mostJSONValues {
		return node{}, p.errorf("the JSON passes the limit of %s", text.Count(mostJSONValues, "value"))
	}
	n := node{Field: Field{File: p.name, Line: p.line}}
	switch token := token.(type) {
	case string:
		n.kind, n.Value = jsonString, strings.TrimSpace(token)
	case json.Number:
		n.kind, n.Value = jsonNumber, token.String()
	case bool:
		n.kind, n.Value = jsonBool, fmt.Sprint(token)
	case nil:
		n.kind, n.Value = jsonNull, "null"
	case json.Delim:
		n.kind = jsonArray
		if token == '{' {
			n.kind = jsonObject
		}
		err = p.children(&n, depth+1)
	}
	return n, err
}

func (p *jsonParser) children(parent *node, depth int) error {
	if depth > mostJSONDepth {
		return p.errorf("the JSON nests deeper than the limit of %d", mostJSONDepth)
	}
	taken := map[string]bool{}
	for p.decoder.More() {
		name := ""
		if parent.kind == jsonObject {
			token, err := p.token()
			if err != nil {
				return err
			}
			name, _ = token.(string) // the decoder allows nothing else here
			if taken[name] {
				return p.errorf("the object has %s twice", quote(name))
			}
			if len(taken) == mostFields {
				return p.errorf("the object passes the limit of %s", text.Count(mostFields, "field"))
			}
			taken[name] = true
		}
		child, err := p.value(depth)
		if err != nil {
			return err
		}
		child.Name = name
		parent.children = append(parent.children, child)
	}
	_, err := p.token() // the closing bracket
	return err
}

// refuseKind keeps a JSON value from being read as another kind: its strings are hexadecimal, and its numbers decimal.
func (f Field) refuseKind(isList bool) error {
	switch {
	case f.kind == "", f.kind == jsonString && isList, f.kind == jsonNumber && !isList:
		return nil
	case isList:
		return fmt.Errorf("%s is %s, and a list takes a string of hexadecimal digits", f.Name, f.kind)
	}
	return fmt.Errorf("%s is %s, and a variable takes a number", f.Name, f.kind)
}
