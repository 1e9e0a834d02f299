package rtl

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"slxs/internal/diag"
	"slxs/internal/diag/suggest"
)

// A member is a key of a JSON object, with its value and their places.
type member struct {
	key            string
	value          any
	keyAt, valueAt diag.Pos
}

// parseDescription returns a board with no name, or every fault of the description.
func parseDescription(path string, data []byte) (Board, error) {
	file, err := diag.NewFile(path, data)
	if err != nil {
		return Board{}, err
	}
	members, err := readObject(file)
	if err != nil {
		return Board{}, err
	}

	board := Board{Baud: DefaultBaud}
	var problems diag.List
	given := map[string]diag.Pos{}
	for _, m := range members {
		read, known := descriptionKeys[m.key]
		_, repeated := given[m.key]
		given[m.key] = m.valueAt
		switch {
		case !known:
			problems.Add(m.keyAt, "unknown key %q", m.key).Fix("%s", adviseKey(m.key))
		case repeated:
			problems.Add(m.keyAt, "%q is given twice", m.key)
		default:
			if err := read(&board, m.value); err != nil {
				problems.Add(m.valueAt, "%q must be %v", m.key, err)
			}
		}
	}
	// What follows would only repeat these.
	if problems.Len() > 0 {
		return Board{}, problems.Err()
	}

	for _, key := range requiredKeys {
		if _, found := given[key]; !found {
			problems.Add(skipSpace(file, 0), "the description lacks %q", key)
		}
	}
	if at, found := given["input_hz"]; found && !board.NoPLL && board.InputHz < slowestPLLInput {
		problems.Add(at, "the PLL needs at least %d Hz", slowestPLLInput).Fix(`a top with no PLL has "pll": false`)
	}
	return board, problems.Err()
}

func adviseKey(unknown string) string {
	if near := suggest.Closest(unknown, maps.Keys(descriptionKeys)); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "the keys are " + strings.Join(slices.Sorted(maps.Keys(descriptionKeys)), ", ")
}

// readObject keeps what json.Unmarshal would lose: places, repeated keys and the case of keys.
func readObject(file *diag.File) ([]member, error) {
	var syntax *json.SyntaxError
	err := json.Unmarshal([]byte(file.Text), new(json.RawMessage))
	if errors.As(err, &syntax) {
		at := diag.Pos{File: file, Offset: max(0, int(syntax.Offset)-1)}
		return nil, diag.Errorf(at, "this is not JSON: %v", err).Fix("%s", adviseSyntax(at))
	}
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	decoder.UseNumber()
	opening, err := decoder.Token()
	if err != nil || opening != json.Delim('{') {
		return nil, diag.Errorf(skipSpace(file, 0), "a description must be one JSON object, in { }")
	}
	var members []member
	for decoder.More() {
		m := member{keyAt: skipSpace(file, decoder.InputOffset())}
		key, err := decoder.Token()
		if err != nil {
			return nil, diag.Errorf(m.keyAt, "%v", err)
		}
		m.key = fmt.Sprint(key)
		m.valueAt = skipSpace(file, decoder.InputOffset())
		if err := decoder.Decode(&m.value); err != nil {
			return nil, diag.Errorf(m.valueAt, "%v", err)
		}
		members = append(members, m)
	}
	return members, nil
}

// adviseSyntax knows the slips that other formats allow.
func adviseSyntax(at diag.Pos) string {
	before := strings.TrimSpace(at.File.Text[:at.Offset])
	after := strings.TrimSpace(at.File.Text[at.Offset:])
	switch {
	case before == "" && after == "":
		return "the file is empty"
	case after == "":
		return ""
	case after[0] == '/' || after[0] == '#':
		return `JSON has no comments; use the key "note"`
	case strings.HasSuffix(before, ",") && (after[0] == '}' || after[0] == ']'):
		return "remove the comma before this"
	}
	return ""
}

// skipSpace returns the place of the next key or value.
func skipSpace(file *diag.File, offset int64) diag.Pos {
	rest := strings.TrimLeft(file.Text[offset:], " \t\n,:")
	return diag.Pos{File: file, Offset: len(file.Text) - len(rest)}
}
