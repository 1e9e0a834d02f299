package manual

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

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
