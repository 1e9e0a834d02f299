package vectors

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"slxs"
	"slxs/internal/text"
)

var (
	pair = slxs.Symbol{Name: "key", Kind: slxs.List, Len: 2}
	word = slxs.Symbol{Name: "n", Kind: slxs.Variable}
	ties = []Tie{{pair, "key"}, {word, "n"}}
)

// readAll describes each case, and then the error that ended the file, if any.
func readAll(name string, file io.Reader, section string) string {
	options := Options{Known: Ties{In: ties}.Names}
	if section != "" {
		options.Sections = NewSections([]string{section})
	}
	r, err := NewReader(name, file, options)
	var out []string
	for err == nil {
		var c Case
		var values []Value
		c, err = r.Next()
		if err == nil {
			values, err = r.Values(c, ties)
		}
		if err == nil {
			out = append(out, fmt.Sprint(c.Line, values[0].Words, values[1].Words))
		}
	}
	if !errors.Is(err, io.EOF) {
		out = append(out, err.Error())
	}
	return strings.Join(out, "; ")
}

func TestCSV(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("key\tn\r\n00ff\t7\r\n")
	for file, want := range map[string]string{
		"key,n\n00ff,7\n0102,-1":                     "2 [0 255] [7]; 3 [1 2] [131071]",
		"\ufeffKEY;N;;\r\n;;;\r\n00FF;7,0;;\r\n\r\n": "3 [0 255] [7]",
		"key|n\r00 ff|0x10\r\x1a":                    "2 [0 255] [16]",
		"sep=:\nkey:n\n00ff:7":                       "3 [0 255] [7]",
		utf16:                                        "2 [0 255] [7]",
		"Cl\xe9s, 2 bytes\nkey;128 bit\n\nkey;n\n00ff;\xa07":   "5 [0 255] [7]",
		"key,n\n=\"00ff\",7\n\"=\"\"0001\"\"\",\"8\"\n'0002,9": "2 [0 255] [7]; 3 [0 1] [8]; 4 [0 2] [9]",
		"note,key,n\n\"a,\n\"\"b\",00ff,7\n5\" disk,0001,8":    "2 [0 255] [7]; 4 [0 1] [8]",
		"#,key,n\n#1,00ff,7\n# no, case\n#,key,n\n2,1e15,8":    "2 [0 255] [7]; 5 [30 21] [8]",
		"key,n\n\"0x100,0x2\",7\nhex16:01000002,8":             "2 [256 2] [7]; 3 [256 2] [8]",
	} {
		if got := readAll("v.csv", iotest.OneByteReader(strings.NewReader(file)), ""); got != want {
			t.Errorf("%q:\n got %s\nwant %s", file, got, want)
		}
	}
}

const responses = `# A comment
[ENCRYPT]
[Keylen = 128]

COUNT = 0
KEY = 00ff
AAD =
N = 1
COUNT = 1
KEY = 0001
N = 2

[Keylen = 192, N = 3]

COUNT = 0
KEY = 0002
FAIL

[EMPTY]
[DECRYPT]
[Keylen = 256]
KEY = 0003

Count = 0
N = 4

Count = 1
N = 5
`

func TestResponseFile(t *testing.T) {
	for section, want := range map[string]string{
		"":                      "5 [0 255] [1]; 9 [0 1] [2]; 15 [0 2] [3]; 24 [0 3] [4]; 27 [0 3] [5]",
		"encrypt":               "5 [0 255] [1]; 9 [0 1] [2]; 15 [0 2] [3]",
		"[DECRYPT]":             "24 [0 3] [4]; 27 [0 3] [5]",
		"ENCRYPT, keylen = 192": "15 [0 2] [3]",
		"Keylen=128":            "5 [0 255] [1]; 9 [0 1] [2]",
		"EMPTY":                 `v:19: there is no case in the section "EMPTY"`,
		"CRYPT": `v:1: there is no section "CRYPT"; the file has [ENCRYPT], [Keylen = 128], ` +
			"[Keylen = 192, N = 3], [EMPTY], [DECRYPT], [Keylen = 256]",
	} {
		file := strings.NewReader(strings.ReplaceAll(responses, "\n", "\r\n"))
		if got := readAll("v", file, section); got != want {
			t.Errorf("%q:\n got %s\nwant %s", section, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for file, want := range map[string]string{
		"":                                      "v:1: there is no case",
		"# only\n[A]\n":                         "v:2: the file ends, and has had no case",
		"key,n\n,\n":                            "v:1: there is no case below the header",
		"key,n\n00ff,1\n#N/A,":                  `v:3: key is "#N/A"`,
		"key,n\n00ff":                           "v:2: n is empty",
		"key,m\n00ff,1":                         "v:2: the case has no field n for n; it has key, m",
		"key,n,n\n00ff,1,2":                     "v:2: the case has more than one field n",
		"key,n\n00ff,1,071":                     "v:2: the row has 3 cells",
		"key;n\n00ff;1,071":                     `v:2: n is "1,071"`,
		"key,n\n00ff,010":                       "may be hexadecimal or decimal",
		"key;n\n1,2E+15;1":                      `v:2: key is "1,2E+15": a spreadsheet took it for a number`,
		"key,n\n102,1":                          "3 hexadecimal digits, and key takes 2 bytes; if a spreadsheet",
		"key,n\n00ff00,1":                       "v:2: key has 3 bytes, and key takes 2 bytes",
		"key,n\n00ff00ff,1":                     "key takes 2 bytes; for words of 16 bits, write hex16: before",
		"key,n\nhex16:0100,1":                   "v:2: key does not fit: key takes 2 values",
		"key,n\n\"0x1,0x2,0x3\",1":              "key takes 2 values, and got 3",
		"key,n,x\n00ff,1,\"a\n0001,2,b":         "v:2: a quoted cell does not end",
		"key,n,x\n00ff,1,\"a\n0001,2,\"b\"":     "v:2: a quoted cell goes on",
		"key,n\n\x00":                           "v:2: found a NUL byte",
		"KEY = 00ff\nN = 1\n\nKEY = 0001\nFAIL": "v:4: the case has no field n for n; it has KEY, FAIL",
		"KEY = 00ff\n00ff\n":                    `v:2: "00ff" is not NAME = VALUE`,
		"COUNT = 0\nKEY = 00ff\nN = 1\n\nCOUNT = 1\nN = 2": "v:5: the case has no field key",
		"key,n\n" + strings.Repeat("0", text.MaxLineBytes): "v:2: the line is longer than the limit",
	} {
		if got := readAll("v", strings.NewReader(file), ""); !strings.Contains(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", quote(file), got, want)
		}
	}
}

// Any file gives cases, or an error with its place.
func FuzzReader(f *testing.F) {
	f.Add(responses, "ENCRYPT")
	f.Add("sep=;\ntitle\nkey;n\n=\"00ff\";\"7\"\n", "")
	f.Fuzz(func(t *testing.T, file, section string) {
		got := readAll("v", strings.NewReader(file), section)
		if !strings.Contains(got, "v:") && !strings.HasSuffix(got, "]") {
			t.Errorf("got %q, want cases or an error with a line", got)
		}
	})
}

func TestCommentsSpareNumberedNames(t *testing.T) {
	for line, want := range map[string]string{
		"v#1 = 5":            "v#1 = 5",
		"t#12(0)=5 # a note": "t#12(0)=5",
		"[L = 3, v#1 = 5]":   "[L = 3, v#1 = 5]",
		"KEY = 00ff#1":       "KEY = 00ff",
		"KEY = 00ff #1 = 5":  "KEY = 00ff",
		"FAIL#2":             "FAIL",
		"#1 = 5":             "",
		"# v#1 = 5":          "",
	} {
		if got := withoutComment(line); got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
