package filelist

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// entry takes the option or file at the start of words, and returns how many words that is.
func (r *reader) entry(words []word) (int, error) {
	first := words[0].text
	takesValue := slices.Contains([]string{"-f", "-F", "-y", "-v", "-I", "-D", "-incdir", "-define"}, first)
	switch {
	case len(words) == 1 && (takesValue || harmlessWithValue.MatchString(first)):
		return 0, fmt.Errorf("%s needs a value", first)
	case takesValue:
		value, used := r.spacedPath(words[1].text, words[1:])
		return 1 + used, r.option(first, value)
	case harmlessWithValue.MatchString(first), first == "-j" && len(words) > 1 && number.MatchString(words[1].text):
		return 2, nil
	case harmless.MatchString(first), jobs.MatchString(first):
		return 1, nil
	case strings.HasPrefix(first, "-I"), strings.HasPrefix(first, "-D"), strings.HasPrefix(first, "-y"):
		value, used := r.spacedPath(first[2:], words)
		return used, r.option(first[:2], value)
	case strings.HasPrefix(first, "+"):
		return r.plusOption(words)
	case strings.HasPrefix(first, "-"):
		return 0, unsupported(first)
	}
	name, used := r.spacedPath(first, words)
	if foreign.MatchString(name) {
		r.warn(fmt.Errorf("%s is no Verilog, and is left out", name))
		return used, nil
	}
	return used, r.addPath(&r.Files, name)
}

func (r *reader) plusOption(words []word) (int, error) {
	name, values, _ := strings.Cut(words[0].text[1:], "+")
	values, used := r.spacedPath(values, words)
	parts := strings.Split(strings.TrimRight(values, "+"), "+")
	if _, err := r.find(values); err == nil && name == "incdir" {
		parts = []string{values} // a folder's name may hold a plus
	}
	for _, value := range parts {
		if err := r.option("+"+name, value); err != nil {
			return 0, err
		}
	}
	return used, nil
}

func unsupported(option string) error {
	return fmt.Errorf("the option %q is not supported, and might change the design", option)
}

func (r *reader) option(name, value string) error {
	switch name {
	case "-D", "-define", "+define":
		r.Defines = append(r.Defines, value)
		return nil
	case "+libext":
		r.LibraryExtensions = append(r.LibraryExtensions, value)
		return nil
	case "-I", "-incdir", "+incdir":
		return r.addDir(&r.IncludeDirs, value)
	case "-y", "+libdir":
		return r.addDir(&r.LibraryDirs, value)
	case "-v":
		return r.addPath(&r.LibraryFiles, value)
	case "-f", "-F":
		path, err := r.find(value)
		if err != nil {
			return err
		}
		return r.read(path)
	}
	return unsupported(name)
}

// spacedPath joins start, which is the end of the first word, to the rest of its line if that names a file.
func (r *reader) spacedPath(start string, words []word) (path string, used int) {
	const mostWords = 16
	parts := []string{start}
	for _, next := range words[1:min(len(words), mostWords)] {
		if next.line == words[0].line {
			parts = append(parts, next.text)
		}
	}
	path = strings.Join(parts, " ")
	if _, err := r.find(path); err != nil {
		return start, 1
	}
	return path, len(parts)
}

// addDir tolerates a missing folder, as the tools do.
func (r *reader) addDir(dirs *[]string, name string) error {
	err := r.addPath(dirs, name)
	if errors.Is(err, errMissing) {
		r.warn(err)
		return nil
	}
	return err
}

func (r *reader) addPath(paths *[]string, name string) error {
	path, err := r.find(name)
	if err == nil && !slices.Contains(*paths, path) {
		*paths = append(*paths, path)
	}
	return err
}

func anyOf(patterns string) *regexp.Regexp {
	return regexp.MustCompile(`^(` + strings.Join(strings.Fields(patterns), "|") + `)$`)
}

// These options of Verilator, Icarus, VCS and the like steer their tool, and leave the design's meaning alone.
var (
	harmless = anyOf(`
		--?W[\w-]+ -O\d -g20\d\d(-sv)? --?(sv|sverilog|full64|64bit|cc|exe|build|binary|main|vpi|lint-only|assert|quiet)
		--?(no-)?timing --?(no-)?trace(-fst|-vcd|-saif|-structs|-params|-underscore|-coverage)?
		--?coverage(-line|-toggle|-user|-expr|-underscore)? --?quiet-(exit|stats) --?prof-(c|cfuncs|exec|pgo)
		--?(no-)?(decoration|skip-identical) --?(sc|savable|hierarchical|report-unoptflat|stats-vars) -fno-[\w-]+
		--?(public|public-flat-rw|relative-includes|stats|autoflush|MMD) -debug\S* -kdb -lca -q -R -notice -nologo
		-timescale=\S+ \+timescale\+\S+ \+v2k \+vcs\+\S+ \+(lint|warn)=\S+ \+acc\S* \+notimingchecks? \+nospecify
		\+librescan \+(systemverilog|verilog2001|1800-20\d\d)ext\+\S+`)
	harmlessWithValue = anyOf(`
		--?(top|top-module|Mdir|prefix|timescale|timescale-override|default-language|language|threads|error-limit)
		--?(x-assign|x-initial|trace-depth|trace-max-array|trace-max-width|unroll-count|output-split|build-jobs)
		--?(trace-threads|verilate-jobs|output-split-cfuncs|output-split-ctrace|unroll-stmts|converge-limit)
		--?(inline-mult|compiler|waiver-output|pins-bv|CFLAGS|LDFLAGS|MAKEFLAGS)
		-(o|s|l|work|access)`)
	// jobs may be followed by a number.
	jobs   = anyOf(`-j\d*`)
	number = anyOf(`\d+`)
	// foreign matches the files that are for a testbench or another tool.
	foreign = anyOf(`(?i).*\.(vlt|c|cc|cpp|cxx|hpp|o|a|so|py|tcl|sdc|xdc|pcf|lpf|hex|mem)`)
)
