// Package text reads text files as people save them, and makes text safe to print.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	xunicode "golang.org/x/text/encoding/unicode"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 8 << 20

// ReadFile returns the bytes of a file of at most MaxBytes.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	defer file.Close()
	return readAll(path, file)
}

func readAll(path string, file io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return nil, readError(path, err)
	}
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", path, MaxBytes>>20)
	}
	return data, nil
}

func readError(path string, err error) error {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

var plainSpacing = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ", "\ufeff", "")

// Decode returns data as UTF-8 with LF line ends and plain spaces. It takes UTF-8,
// UTF-16 with a byte-order mark, and stray Windows-1252 bytes.
func Decode(name string, data []byte) (string, error) {
	data, err := withoutUTF16(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return "", nulError(name, 1+bytes.Count(data[:at], []byte("\n")))
	}
	decoded := plainSpacing.Replace(withWindows1252(data))
	// DOS tools end a file with Ctrl-Z.
	if trimmed := strings.TrimRight(decoded, " \t\n"); strings.HasSuffix(trimmed, "\x1a") {
		decoded = strings.TrimRight(trimmed, "\x1a")
	}
	return decoded, nil
}

func withoutUTF16(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte{0xff, 0xfe}) && !bytes.HasPrefix(data, []byte{0xfe, 0xff}) {
		return data, nil
	}
	if len(data)%2 != 0 {
		return nil, errors.New("UTF-16 text ends in half a character; the file may be cut short")
	}
	return xunicode.UTF16(xunicode.LittleEndian, xunicode.UseBOM).NewDecoder().Bytes(data)
}

func nulError(name string, line int) error {
	return fmt.Errorf("%s:%d: found a NUL byte: this is a binary file, "+
		"or UTF-16 with no byte-order mark; save it as UTF-8", name, line)
}

func withWindows1252(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var out strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String()
}

// Printable replaces each character that could steer a terminal. Tabs and line ends stay.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// Clip shortens s to about limit bytes, on a character boundary.
func Clip(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	for limit > 0 && !utf8.RuneStart(s[limit]) {
		limit--
	}
	return s[:limit] + "..."
}

// Count writes a number with its noun, as in "1 cycle" and "2,500 cycles".
func Count[N int | int64 | uint64](n N, noun string) string {
	digits := fmt.Sprint(n)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

// IsStdin reports whether the name of an input means stdin.
func IsStdin(name string) bool { return name == "-" || name == "/dev/stdin" }

// InputName returns what messages call an input.
func InputName(name string) string {
	if IsStdin(name) {
		return "<stdin>"
	}
	return name
}

// ReadInput is ReadFile for a name from the command line, which may mean stdin.
func ReadInput(name string) ([]byte, error) {
	if IsStdin(name) {
		return readAll(InputName(name), os.Stdin)
	}
	return ReadFile(name)
}

var digitSeparators = strings.NewReplacer(",", "", "_", "")

var thousands = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+$`)

// ParseCount reads a decimal number from least to most. It takes "2,500" as Count writes it, and "2_500".
// Any other comma may be a decimal mark or part two numbers, and is refused.
func ParseCount(s string, least, most uint64) (uint64, error) {
	n, err := strconv.ParseUint(digitSeparators.Replace(s), 10, 64)
	if err == nil && strings.Contains(s, ",") && !thousands.MatchString(s) {
		return 0, errors.New("it must be one whole number, with commas only between thousands")
	}
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("it must be a whole number from %d to %d", least, most)
	}
	return n, nil
}
