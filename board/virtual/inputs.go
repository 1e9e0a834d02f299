package virtual

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/cache"
)

// inputs returns the files outside the workspace that the build read, and those that it would have read instead.
func (w *workspace) inputs() ([]string, error) {
	verilog, err := w.verilogRead()
	if err != nil {
		return nil, err
	}
	cpp, err := w.cppRead()
	if err != nil {
		return nil, err
	}
	read := w.userPaths(slices.Concat(verilog, cpp))
	resolver := w.places.Resolver()
	for _, path := range read {
		if _, err := os.Stat(resolver.Replace(path)); err != nil {
			return nil, fmt.Errorf("a source went missing during the build: %w", err)
		}
	}
	extensions := slices.Concat([]string{"", ".v", ".sv"}, w.project.LibraryExtensions)
	var headerDirs []string
	for _, dir := range w.headerDirs() {
		headerDirs = append(headerDirs, w.toolPath(dir))
	}
	unread := slices.Concat(rivals(verilog, w.searchDirs(), extensions), rivals(cpp, headerDirs, []string{""}))
	return append(read, w.userPaths(unread)...), nil
}

func (w *workspace) userPaths(names []string) []string {
	var paths []string
	for _, name := range names {
		if path, outside := w.userPath(name); outside {
			paths = append(paths, path)
		}
	}
	return paths
}

// rivals returns the paths that a search through dirs may have tried before it found one of the files.
// The search adds each of extensions to the name that it was asked for.
func rivals(files, dirs, extensions []string) []string {
	var paths []string
	for _, file := range files {
		for i, home := range dirs {
			found, inside := strings.CutPrefix(file, home+"/")
			if !inside {
				continue
			}
			for _, name := range spellings(found, extensions) {
				for _, dir := range dirs[:i+1] {
					paths = append(paths, dir+"/"+name)
				}
			}
		}
	}
	return paths
}

// spellings returns the file names that answer a search which found also answers.
func spellings(found string, extensions []string) []string {
	var names []string
	for _, added := range extensions {
		if asked, ok := strings.CutSuffix(found, added); ok {
			for _, extension := range extensions {
				names = append(names, asked+extension)
			}
		}
	}
	return names
}

// pathUse matches what lets a design see where it lies: the macro, or a configuration's rule for some files.
var pathUse = regexp.MustCompile(`__FILE__|-file\s+"`)

// seesOwnPaths reports whether the model that Verilator just wrote may depend on the paths that it was given.
func (w *workspace) seesOwnPaths() bool {
	read, _ := w.verilogRead() // inputs reports a bad record
	resolver := w.places.Resolver()
	for _, path := range w.userPaths(slices.Concat(read, w.givenFiles())) {
		text, _ := os.ReadFile(resolver.Replace(path)) // and a missing file
		isVerilators := strings.HasPrefix(filepath.Base(path), "verilated_std")
		if !isVerilators && pathUse.Match(text) {
			return true
		}
	}
	return slices.ContainsFunc(w.project.Defines, pathUse.MatchString)
}

var (
	// sourceRecord matches the line for a file that Verilator read, in its own record of a run.
	// A newer one puts a hash, also in quotes, before the path.
	sourceRecord = regexp.MustCompile(`^S[ \d-]+(?:"[^"]*" +)?"(.*)"$`)
	// verilatorProgram is in that record too. It is large, and in the key already.
	verilatorProgram = regexp.MustCompile(`(^|/)verilator_bin(_dbg)?$`)
	// makeWord matches one name in a rule that the C++ compiler wrote.
	makeWord    = regexp.MustCompile(`(?:\\.|[^\s\\])+`)
	makeEscapes = strings.NewReplacer(`\ `, " ", `\#`, "#", `\:`, ":", "$$", "$")
)

// verilogRead returns the sources, includes and configuration files that Verilator read.
func (w *workspace) verilogRead() ([]string, error) {
	record, err := os.ReadFile(filepath.Join(w.objectDir, executable+"__verFiles.dat"))
	if err != nil {
		return nil, fmt.Errorf("%w: Verilator left no record", cache.ErrInputsUnknown)
	}
	var names []string
	for line := range strings.Lines(string(record)) {
		if !strings.HasPrefix(line, "S") {
			continue
		}
		match := sourceRecord.FindStringSubmatch(strings.TrimSpace(line))
		if match == nil {
			return nil, fmt.Errorf("%w: Verilator's record has the line %q", cache.ErrInputsUnknown, line)
		}
		if !verilatorProgram.MatchString(match[1]) {
			names = append(names, match[1])
		}
	}
	given := slices.DeleteFunc(w.givenFiles(), isCpp)
	return names, w.checkListed("Verilator", names, given)
}

// cppRead returns the sources and headers of the harness and of DPI functions.
func (w *workspace) cppRead() ([]string, error) {
	rules, err := filepath.Glob(w.objectDir + "/*.d")
	if err != nil {
		return nil, err
	}
	var names []string
	for _, path := range rules {
		rule, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for _, word := range makeWord.FindAllString(string(rule), -1) {
			if strings.HasSuffix(word, ":") {
				continue
			}
			name := makeEscapes.Replace(word)
			if !filepath.IsAbs(name) {
				name = w.objectDir + "/" + name
			}
			names = append(names, name)
		}
	}
	given := slices.DeleteFunc(w.givenFiles(), func(path string) bool { return !isCpp(path) })
	return names, w.checkListed("the C++ compiler", names, given)
}

// givenFiles returns the files that the tools were told to read.
func (w *workspace) givenFiles() []string {
	var files []string
	for _, path := range slices.Concat(w.project.Files, w.project.LibraryFiles) {
		files = append(files, w.toolPath(path))
	}
	for _, name := range append(w.project.Sources.Design(), harnessFile) {
		files = append(files, w.sourceDir+"/"+name)
	}
	return files
}

// checkListed distrusts a tool's list that lacks a file which the tool was given, since it may lack others too.
func (w *workspace) checkListed(tool string, listed, given []string) error {
	isListed := map[string]bool{}
	for _, name := range listed {
		if !filepath.IsAbs(name) {
			name = filepath.Join(w.dir, name)
		}
		isListed[filepath.Clean(name)] = true
	}
	for _, name := range given {
		if !isListed[filepath.Clean(name)] {
			path, _ := w.userPath(name)
			return fmt.Errorf("%w: %s does not list %q", cache.ErrInputsUnknown, tool, filepath.Base(path))
		}
	}
	return nil
}
