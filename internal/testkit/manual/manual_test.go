package manual

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

const header = "\n| Name | Means |\n| --- | --- |\n"

func wantProblem(t *testing.T, input string, err error, want string) {
	t.Helper()
	if want == "" && err != nil || !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("%q: got %v, want %q", input, err, want)
	}
}

func TestTablesCanFail(t *testing.T) {
	const good = "| `-o DIR`, `--out DIR` | Where |\n| `wave`: [a wave](#a-wave) | What |\n"
	const others = "## A wave" + header + "| `file` | Its path |\n## other" + header + "| `-o` | Where |\n"
	for rows, want := range map[string]string{
		good:                                     "",
		strings.Replace(good, "`-o DIR`", "", 1): "asm: -o is not documented",
		strings.Replace(good, "Where", "", 1):    "has no meaning",
		strings.Replace(good, "`wave`", "", 1):   "asm: wave.file is not documented",
		good + "| `--old` | Gone |\n":            "asm: --old is documented, but does not exist",
		good + "| `-o` | Again |\n":              "asm: -o is documented twice",
		good + "| [None](#none) | Gone |\n":      "cannot take in #none",
		good + "| [Itself](#asm) | Again |\n":    "cannot take in #asm",
	} {
		page := Parse("## asm" + header + rows + others)
		wantProblem(t, rows, page.Check("asm", []string{"-o", "--out", "wave", "wave.file"}), want)
	}
}

func TestATableOfNothingFails(t *testing.T) {
	const good = "## asm" + header + "| [Group](#group) | Shared |\n## Group" + header + "| `-o` | Where |\n"
	for text, want := range map[string]string{
		good: "",
		good + "## gone" + header + "| `-o` | Where |\n": "gone: the table belongs to nothing",
		good + "## asm" + header + "| `-x` | What |\n":   "asm: the table belongs to nothing",
	} {
		wantProblem(t, text, Parse(text).CheckTitles([]string{"asm"}), want)
	}
}

func TestLinksCanFail(t *testing.T) {
	for text, want := range map[string]string{
		"# Top\n[a](#top) [b](b.md#is-it-x_y) [c](b.md#twice-1) [d](../docs) [e](https://example.org/#x)": "",
		"`[a](gone.md)`\n```\n[a](gone.md)\n```":                                                          "",

		"[`a`](gone.md)":      "the link to gone.md is broken",
		"![a](gone.png)":      "the link to gone.png is broken",
		"[a](#twice)":         "no such heading",
		"[a](b.md#a-comment)": "no such heading",
	} {
		files := fstest.MapFS{
			"docs/a.md": {Data: []byte(text)},
			"docs/b.md": {Data: []byte("# Is it `x_y`?\n## Twice\n## Twice\n```sh\n# A comment\n```\n")},
		}
		wantProblem(t, text, CheckLinks(files, "docs/a.md"), want)
	}
}

func TestALinkInProseListsNoPage(t *testing.T) {
	page := Parse("# Manual\nSee [B](b.md).\n" + header + "| [A](a.md) | Like [B](b.md) |\n")
	wantProblem(t, "a.md", page.CheckListed([]string{"a.md"}), "")
	wantProblem(t, "b.md", page.CheckListed([]string{"b.md"}), "b.md is not in the table")
}

func TestShapeOf(t *testing.T) {
	type leaf struct {
		Value int `json:"value,omitempty"`
	}
	type tree struct {
		*leaf
		Untagged int
		Hidden   int             `json:"-"`
		ByName   map[string]leaf `json:"by_name"`
		Children []*tree         `json:"children"`
	}
	want := []string{"Untagged", "by_name.NAME", "by_name.NAME.value", "children[]", "value"}
	if got := ShapeOf(tree{}).Keys; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
