package sources

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/diag"
	"slxs/internal/diag/suggest"
	"slxs/internal/text"
)

// A member is a key of a JSON object, with its value and their places.
type member struct {
	key            string
	value          json.RawMessage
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
		_, repeated := given[m.key]
		given[m.key] = m.valueAt
		switch {
		case !slices.Contains(knownKeys, m.key):
			problems.Add(m.keyAt, "unknown key %q", m.key).Fix("%s", adviseKey(m.key))
		case repeated:
			problems.Add(m.keyAt, "%q is given twice", m.key)
		default:
			if err := readKey(&board, m.key, m.value); err != nil {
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
	if near := suggest.Closest(unknown, slices.Values(knownKeys)); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "the keys are " + strings.Join(slices.Sorted(slices.Values(knownKeys)), ", ")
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

const (
	slowestInput, slowestPLLInput, fastestInput = 1_000_000, 10_000_000, 133_000_000
	slowestBaud, fastestBaud                    = 50, 12_000_000
	slowestPace, fastestPace                    = 500, 1_000_000
	lastChannel                                 = 7
)

// A family is what a description must know of one kind of FPGA.
type family struct {
	// A device becomes a flag of nextpnr, so it must not spell any other flag.
	devices      *regexp.Regexp
	pinExtension string
}

var families = []family{
	{regexp.MustCompile(`^(lp384|(lp|hx)[148]k|up[35]k|u[124]k)$`), ".pcf"}, // iCE40
	{regexp.MustCompile(`^(12k|(um-|um5g-)?[248]5k)$`), ".lpf"},             // ECP5
}

// familyOf returns nil for an unknown device.
func familyOf(device string) *family {
	for _, f := range families {
		if f.devices.MatchString(device) {
			return &f
		}
	}
	return nil
}

var (
	packagePattern = regexp.MustCompile(`^[a-z]+[0-9]+[a-z]*(:4k)?$`)
	usbPattern     = regexp.MustCompile(`^[0-9a-f]{4}:[0-9a-f]{4}$`)
)

var (
	requiredKeys = []string{"device", "package", "input_hz", "usb", "programmer"}
	knownKeys    = slices.Concat(requiredKeys, []string{"channel", "baud", "pace", "pll", "product", "top", "note"})
)

// readKey sets what a known key describes. Its error says what the value must be.
func readKey(b *Board, key string, value []byte) error {
	switch key {
	case "device":
		device, _ := decode[string](value)
		b.Device = strings.ToLower(device)
		if familyOf(b.Device) == nil {
			return errors.New(`a device of nextpnr-ice40 or nextpnr-ecp5, such as "up5k" or "85k"`)
		}
	case "package":
		return readWord(&b.Package, value, packagePattern, `a package of nextpnr, such as "sg48" or "CABGA381"`)
	case "usb":
		return readWord(&b.USB, value, usbPattern, `vendor:product in hex, such as "0403:6010"`)
	case "product":
		b.Product, _ = decode[string](value)
		if strings.Trim(b.Product, " -_") == "" || text.Printable(b.Product) != b.Product {
			return errors.New(`a part of the name that the USB device gives itself, such as "ULX3S"`)
		}
	case "top":
		b.SharesTop, _ = decode[string](value)
		if !boardName.MatchString(b.SharesTop) {
			return errors.New(`the name of another board, such as "ulx3s-85f"`)
		}
	case "input_hz":
		return readNumber(&b.InputHz, value, slowestInput, fastestInput)
	case "channel":
		return readNumber(&b.Channel, value, 0, lastChannel)
	case "baud":
		return readNumber(&b.Baud, value, slowestBaud, fastestBaud)
	case "pace":
		return readNumber(&b.Pace, value, slowestPace, fastestPace)
	case "programmer":
		return readProgrammer(b, value)
	case "pll":
		hasPLL, ok := decode[bool](value)
		if !ok {
			return errors.New("true or false, with no quotes")
		}
		b.NoPLL = !hasPLL
	case "note":
		if _, ok := decode[string](value); !ok {
			return errors.New("a string")
		}
	}
	return nil
}

// decode refuses null, which json.Unmarshal takes for any type.
func decode[T bool | float64 | string | []json.RawMessage](value []byte) (decoded T, ok bool) {
	err := json.Unmarshal(value, &decoded)
	return decoded, err == nil && string(value) != "null"
}

func readWord(into *string, value []byte, pattern *regexp.Regexp, wanted string) error {
	word, _ := decode[string](value)
	*into = strings.ToLower(word)
	if !pattern.MatchString(*into) {
		return errors.New(wanted)
	}
	return nil
}

func readNumber(into *int, value []byte, least, most int) error {
	number, ok := decode[float64](value)
	if !ok || number != math.Trunc(number) || number < float64(least) || number > float64(most) {
		return fmt.Errorf("a whole number from %d to %d, with no quotes", least, most)
	}
	*into = int(number)
	return nil
}

func readProgrammer(b *Board, value []byte) error {
	wrong := errors.New(`a list of strings, a command and then its arguments, such as ["iceprog", "-I", "A"]`)
	words, _ := decode[[]json.RawMessage](value)
	for _, value := range words {
		word, ok := decode[string](value)
		if !ok {
			return wrong
		}
		if text.Printable(word) != word || strings.ContainsAny(word, "\t\n") {
			return errors.New(`free of control characters; write a backslash as \\`)
		}
		b.Programmer = append(b.Programmer, word)
	}
	if len(words) == 0 {
		return wrong
	}
	// No shell will split a command line that is in one string.
	command := b.Programmer[0]
	if command == "" || strings.HasPrefix(command, "-") || strings.Contains(command, " -") {
		return wrong
	}
	return nil
}
