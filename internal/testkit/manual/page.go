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

// Check reports how the tables under a title differ from the names that the code has.
//
// A row's first cell holds names as code, each perhaps followed by a placeholder: `-o DIR`, `--output DIR`.
// A link in that cell takes in the rows of another section, below the cell's name if it has one.
// A cell that starts with a link, as in [Group](#group) in `name`, adds to a name that another row documents.
func (p Page) Check(title string, want []string) error {
	var documented []string
	var problems []error
	if at := slices.IndexFunc(p, func(s Section) bool { return s.Title == title }); at >= 0 {
		documented, problems = p.names(p[at], nil)
	}
	for _, name := range want {
		if !slices.Contains(documented, name) {
			problems = append(problems, fmt.Errorf("%s: %s is not documented", title, name))
		}
	}
	for i, name := range documented {
		if !slices.Contains(want, name) {
			problems = append(problems, fmt.Errorf("%s: %s is documented, but does not exist", title, name))
		}
		if slices.Contains(documented[:i], name) {
			problems = append(problems, fmt.Errorf("%s: %s is documented twice", title, name))
		}
	}
	return errors.Join(problems...)
}

// names lists what a section documents. within holds the anchors of the sections that took it in.
func (p Page) names(section Section, within []string) (names []string, problems []error) {
	within = append(slices.Clone(within), section.Anchor)
	for _, row := range section.Rows {
		own, prefix := row.names()
		names = append(names, own...)
		if row.Meaning == "" {
			problems = append(problems, fmt.Errorf("%s: %s has no meaning", section.Title, row.Subject))
		}
		for _, target := range Links(row.Subject) {
			group, found := p.Find(strings.TrimPrefix(target, "#"))
			if !found || slices.Contains(within, group.Anchor) {
				problems = append(problems, fmt.Errorf("%s: cannot take in %s", section.Title, target))
				continue
			}
			inner, innerProblems := p.names(group, within)
			problems = append(problems, innerProblems...)
			for _, name := range inner {
				names = append(names, prefix+name)
			}
		}
	}
	return names, problems
}

// names returns what a row documents itself, and the prefix of the names that it takes in.
func (r Row) names() (own []string, prefix string) {
	for _, code := range captures(codeSpan, r.Subject) {
		name, _, _ := strings.Cut(code, " ")
		own = append(own, name)
		prefix = name + "."
	}
	if strings.HasPrefix(r.Subject, "[") {
		return nil, prefix
	}
	return own, prefix
}

// Find returns the section that an anchor leads to.
func (p Page) Find(anchor string) (Section, bool) {
	at := slices.IndexFunc(p, func(s Section) bool { return s.Anchor == anchor })
	if at < 0 {
		return Section{}, false
	}
	return p[at], true
}

// CheckTitles reports the tables that escape Check: those under none of these titles, and that no row takes in.
func (p Page) CheckTitles(titles []string) error {
	takenIn := p.subjectLinks()
	var problems []error
	for i, section := range p {
		repeats := slices.ContainsFunc(p[:i], func(s Section) bool { return s.Title == section.Title })
		checked := slices.Contains(titles, section.Title) && !repeats
		if len(section.Rows) > 0 && !checked && !slices.Contains(takenIn, "#"+section.Anchor) {
			problems = append(problems, fmt.Errorf("%s: the table belongs to nothing in the code", section.Title))
		}
	}
	return errors.Join(problems...)
}

// subjectLinks returns the targets of the links in the first cell of every row.
func (p Page) subjectLinks() []string {
	var targets []string
	for _, section := range p {
		for _, row := range section.Rows {
			targets = append(targets, Links(row.Subject)...)
		}
	}
	return targets
}
