package main

import (
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"slxs/internal/testkit/manual"
)

var repository = os.DirFS(root)

func readPage(t *testing.T, name string) manual.Page {
	page, err := manual.Read(repository, name)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

// flagsByCommand walks the command tree. It lists --help only for "slxs", though every command takes it.
func flagsByCommand() map[string][]string {
	app := newApp(nil)
	flags := map[string][]string{app.Name: spellings(append(app.Flags, cli.HelpFlag, cli.VersionFlag))}
	var walk func(path string, commands []*cli.Command)
	walk = func(path string, commands []*cli.Command) {
		for _, command := range commands {
			own := slices.DeleteFunc(slices.Clone(command.Flags), func(f cli.Flag) bool { return f == cli.HelpFlag })
			flags[path+command.Name] = spellings(own)
			walk(path+command.Name+" ", command.Subcommands)
		}
	}
	walk("", app.Commands)
	return flags
}

func spellings(flags []cli.Flag) []string {
	var names []string
	for _, flag := range flags {
		for _, name := range flag.Names() {
			dashes := "--"
			if len(name) == 1 {
				dashes = "-"
			}
			names = append(names, dashes+name)
		}
	}
	return names
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page := readPage(t, "docs/reference/commands.md")
	flags := flagsByCommand()
	for command, names := range flags {
		if err := page.Check(command, names); err != nil {
			t.Errorf("docs/reference/commands.md:\n%v", err)
		}
	}
	const checkedByPackageOriginal = "The 2016 flags"
	titles := append(slices.Collect(maps.Keys(flags)), checkedByPackageOriginal)
	ofFlags := page[slices.IndexFunc(page, func(s manual.Section) bool { return s.Title == "Flags" }):]
	if err := ofFlags.CheckTitles(titles); err != nil {
		t.Errorf("docs/reference/commands.md:\n%v", err)
	}
}

// Package report checks the keys in each of these tables.
func TestEveryCommandWithJSONHasATableOfKeys(t *testing.T) {
	page := readPage(t, "docs/reference/json.md")
	for command, names := range flagsByCommand() {
		hasJSON := slices.Contains(names, "--json")
		hasTable := slices.ContainsFunc(page, func(s manual.Section) bool {
			return s.Title == command && len(s.Rows) > 0
		})
		if hasJSON != hasTable {
			t.Errorf("%s: takes --json: %t, but has a table in docs/reference/json.md: %t", command, hasJSON, hasTable)
		}
	}
}

func manualPages(t *testing.T) []string {
	top, _ := fs.Glob(repository, "docs/*.md")
	inFolders, _ := fs.Glob(repository, "docs/*/*.md")
	if len(top) == 0 || len(inFolders) == 0 {
		t.Fatalf("got the pages %q and %q, want some in docs and some in its folders", top, inFolders)
	}
	return append(top, inFolders...)
}

func TestEveryPageIsListedAndItsLinksResolve(t *testing.T) {
	pages := manualPages(t)
	if err := readPage(t, "README.md").CheckListed(pages); err != nil {
		t.Errorf("README.md:\n%v", err)
	}
	for _, page := range append(pages, "README.md") {
		if err := manual.CheckLinks(repository, page); err != nil {
			t.Error(err)
		}
	}
}

func TestTheManualStaysShort(t *testing.T) {
	const mostPages, mostWords = 25, 38_000
	pages := append(manualPages(t), "README.md")
	words := 0
	for _, page := range pages {
		text, err := fs.ReadFile(repository, page)
		if err != nil {
			t.Fatal(err)
		}
		words += len(strings.Fields(string(text)))
	}
	if len(pages) > mostPages || words > mostWords {
		t.Errorf("got %d pages and %d words, want at most %d and %d", len(pages), words, mostPages, mostWords)
	}
}
