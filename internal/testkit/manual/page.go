// Package manual reads the pages under docs, so that tests can hold them against the code.
package manual

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

var (
	fenced     = regexp.MustCompile("(?ms)^```.*?^```")
	heading    = regexp.MustCompile(`^#{1,6} +(.*)`)
	tableRule  = regexp.MustCompile(`^\| *:?---`)
	codeSpan   = regexp.MustCompile("`([^`\n]+)`")
	linkTarget = regexp.MustCompile(`\]\(([^)\s]+)[^)]*\)`)
	notInSlug  = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// A Page is the sections of a Markdown text, in order.
type Page []Section

// A Section is a heading, and the rows of the tables up to the next one.
type Section struct {
	Title  string
	Anchor string
	Rows   []Row
}

// A Row is a table's row, below its header.
type Row struct {
	// Subject is the first cell, and Meaning the rest.
	Subject, Meaning string
}

// Parse reads a page.
func Parse(text string) Page {
	var page Page
	seen := map[string]int{}
	inTable := false
	for line := range strings.Lines(fenced.ReplaceAllString(text, "")) {
		line = strings.TrimSpace(line)
		if match := heading.FindStringSubmatch(line); match != nil {
			page = append(page, Section{Title: match[1], Anchor: anchor(match[1], seen)})
		}
		switch {
		case tableRule.MatchString(line):
			inTable = true
		case !strings.HasPrefix(line, "|"):
			inTable = false
		case inTable && len(page) > 0:
			subject, meaning, _ := strings.Cut(line[len("|"):], " |")
			section := &page[len(page)-1]
			section.Rows = append(section.Rows, Row{strings.TrimSpace(subject), strings.Trim(meaning, " |")})
		}
	}
	return page
}

// anchor names a heading as GitHub does, which numbers those that repeat.
func anchor(title string, seen map[string]int) string {
	slug := notInSlug.ReplaceAllString(strings.ToLower(title), "")
	slug = strings.ReplaceAll(slug, " ", "-")
	earlier := seen[slug]
	seen[slug]++
	if earlier > 0 {
		return fmt.Sprintf("%s-%d", slug, earlier)
	}
	return slug
}

// Links returns the targets of a text's links and images. Those in code do not count.
func Links(text string) []string {
	prose := codeSpan.ReplaceAllString(fenced.ReplaceAllString(text, ""), "")
	return captures(linkTarget, prose)
}

func captures(pattern *regexp.Regexp, text string) []string {
	var found []string
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// Read parses a file.
func Read(files fs.FS, name string) (Page, error) {
	text, err := fs.ReadFile(files, name)
	return Parse(string(text)), err
}

// CheckLinks reports the relative links of a page whose file or heading is missing.
func CheckLinks(files fs.FS, name string) error {
	text, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	var problems []error
	for _, target := range Links(string(text)) {
		if err := follow(files, name, target); err != nil {
			problems = append(problems, fmt.Errorf("%s: the link to %s is broken: %w", name, target, err))
		}
	}
	return errors.Join(problems...)
}

func follow(files fs.FS, from, target string) error {
	if hasScheme := strings.Contains(target, ":"); hasScheme {
		return nil
	}
	file, anchor, hasAnchor := strings.Cut(target, "#")
	file = path.Join(path.Dir(from), cmp.Or(file, path.Base(from)))
	if !hasAnchor {
		_, err := fs.Stat(files, file)
		return err
	}
	page, err := Read(files, file)
	if err != nil {
		return err
	}
	if _, found := page.Find(anchor); !found {
		return errors.New("no such heading")
	}
	return nil
}

// CheckListed reports the pages to which no row of a table leads from its first cell.
func (p Page) CheckListed(pages []string) error {
	listed := p.subjectLinks()
	var problems []error
	for _, page := range pages {
		if !slices.Contains(listed, page) {
			problems = append(problems, fmt.Errorf("%s is not in the table of pages", page))
		}
	}
	return errors.Join(problems...)
}
