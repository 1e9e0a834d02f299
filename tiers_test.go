package slxs_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// tiers lists the project's folders from the bottom up. A package may import its own tier and those before it.
// A folder stands for those below it too, unless a longer entry names them.
var tiers = [][]string{
	{"internal/text", "internal/diag"}, // the wording of errors, which even the machine needs
	{".", "refsim", "board/wire"},
	{"internal"},
	{"assembler", "ihex", "fixtures", "guest", "refsim/debug", "refsim/leak", "board", "rtl", "docs"},
	{"cmd/internal"},
	{"cmd/slxs"},
}

// tierOf returns -1 for a package that no tier holds.
func tierOf(importPath string) int {
	folder := strings.TrimPrefix(strings.TrimPrefix(importPath, "slxs"), "/")
	if folder == "" {
		folder = "."
	}
	found, longest := -1, 0
	for tier, entries := range tiers {
		for _, entry := range entries {
			if strings.HasPrefix(folder+"/", entry+"/") && len(entry) > longest {
				found, longest = tier, len(entry)
			}
		}
	}
	return found
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	edges := 0
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		importer := paths[0]
		if tierOf(importer) < 0 {
			t.Errorf("%s is in no tier", importer)
		}
		for _, imported := range paths[1:] {
			if imported != "slxs" && !strings.HasPrefix(imported, "slxs/") {
				continue
			}
			edges++
			if tierOf(imported) > tierOf(importer) {
				t.Errorf("%s imports %s, which is in a later tier", importer, imported)
			}
		}
	}
	if edges == 0 {
		t.Errorf("go list shows no import within the project:\n%s", listing)
	}
}

func TestTheGroundStaysSmall(t *testing.T) {
	const mostEntries = 16
	entries, err := os.ReadDir("internal")
	if err != nil || len(entries) > mostEntries {
		t.Errorf("internal has %d entries (%v), want at most %d", len(entries), err, mostEntries)
	}
}
