package vectors

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func vectorSet(tests string) string {
	return `{"testGroups": [{"testType": "AFT", "tests": [` + tests + `]}]}`
}

func TestJSON(t *testing.T) {
	const good = `{"tcId": 1, "key": "00FF", "n": 7}`
	changed := func(old, replacement string) string { return vectorSet(strings.Replace(good, old, replacement, 1)) }
	utf16, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String("\r\n" + vectorSet(good))
	for file, want := range map[string]string{
		vectorSet(good):            "1 [0 255] [7]",
		"\ufeff" + vectorSet(good): "1 [0 255] [7]",
		utf16:                      "2 [0 255] [7]",
		changed("{", "{"+strings.Repeat(" ", 2<<20)): "1 [0 255] [7]",

		changed(`"00FF"`, "1020"):             "v:1: tcId 1: key is a number, and a list takes a string",
		changed(`"00FF"`, "null"):             "v:1: tcId 1: key is null",
		changed("7", `"10"`):                  "v:1: tcId 1: n is a string, and a variable takes a number",
		changed("7", "7,\n\"n\": 8"):          `v:2: the object has "n" twice`,
		changed("7", `7, "keyLen": 15`):       "v:1: tcId 1: keyLen is 15 bits, which is not whole bytes",
		changed("7", `7, "keyLen": null`):     `v:1: tcId 1: keyLen is "null", which is no number of bits`,
		changed(`"tcId": 1,`, ""):             "v:1: the case has no tcId",
		changed("7", "7\n\n\"x\""):            "v:3: this is not JSON",
		changed("7", "7,\n"):                  "v:2: this is not JSON",
		vectorSet(good + ", 3"):               "v:1: an element of tests is a number",
		vectorSet(""):                         "v:1: there is no case",
		vectorSet(good) + "\n{}":              `v:2: "{}" follows the end of the JSON`,
		vectorSet(good)[:60]:                  "v:1: the JSON does not end",
		`{"testGroups": [{"tgId": 1}]}`:       "v:1: the group has no tests",
		`{"testGroups": {}}`:                  "v:1: testGroups is an object",
		changed("7", strings.Repeat("[", 40)): "v:1: the JSON nests deeper than the limit of 32",
	} {
		if got := readAll("v", strings.NewReader(file), ""); !strings.HasPrefix(got, want) {
			t.Errorf("%.100q: got %q, want %q", file, got, want)
		}
	}
}

func TestResultsMustMatchTheirPrompt(t *testing.T) {
	const prompt = `{"algorithm": "A", "testGroups": [{"tgId": 1, "testType": "AFT", "tests": [{"tcId": 1}]}]}`
	const results = `{"algorithm": "A", "testGroups": [{"tgId": 1, "tests": [{"tcId": 1, "n": 2}]}]}`
	for _, c := range []struct{ old, replacement, want string }{
		{`"A"`, `"B"`, `algorithm is "B" here, and "A" at p:1`},
		{`"tgId": 1`, `"tgId": 2`, `tgId is "2" here`},
		{`"tcId": 1`, `"tcId": 2`, "r has no results for tcId 1"},
		{`2}`, `2}, {"tcId": 2}`, "p has no tcId 2 for these results"},
		{`2}`, `2}, {"tcId": 1}`, "tcId 1 has results twice"},
	} {
		p, _ := NewReader("p", strings.NewReader(prompt), Options{})
		r, _ := NewReader("r", strings.NewReader(strings.Replace(results, c.old, c.replacement, 1)), Options{})
		if _, err := JoinResults([]*Reader{p, r}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.replacement, err, c.want)
		}
	}
}
