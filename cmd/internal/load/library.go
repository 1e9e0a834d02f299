package load

import (
	"fmt"
	"strings"

	"slxs/fixtures"
	"slxs/internal/library"
)

// LibraryFiles returns the files of the macro library, to be shown as examples are.
func LibraryFiles() (files []fixtures.Fixture) {
	for _, file := range library.All() {
		files = append(files, fixtures.Fixture(file))
	}
	return files
}

// LibraryFile returns one of them. Its name may leave out the prefix.
func LibraryFile(name string) (fixtures.Fixture, error) {
	file, known := library.Find(library.Prefix + strings.TrimPrefix(name, library.Prefix))
	if known {
		return fixtures.Fixture(file), nil
	}
	var names []string
	for _, file := range library.All() {
		names = append(names, file.Name)
	}
	return fixtures.Fixture{}, fmt.Errorf("the library has no file %q; it has %s", name, strings.Join(names, ", "))
}
