package manual

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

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
