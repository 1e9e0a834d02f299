package filelist

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// entry takes the option or file at the start of words, and returns how many words that is.
func (r *reader) entry(words []word) (int, error) {
	first := words[0].text
	if known, err := r.meaningFlag(first); known {
		return 1, err
	}
	takesValue := slices.Contains([]string{"-f", "-F", "-y", "-v", "-I", "-D", "-incdir", "-define"}, first)
	switch {
	case len(words) == 1 && (takesValue || harmlessWithValue.MatchString(first) || meaningWithValue.MatchString(first)):
		return 0, fmt.Errorf("%s needs a value", first)
	case meaningWithValue.MatchString(first):
		return 2, r.meaningOption(strings.TrimLeft(first, "-"), words[1].text)
	case first == "-l" && verilogName.MatchString(words[1].text): // a library to Icarus, and a log to others
		return 2, r.option("-v", words[1].text)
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
	r.sources = append(r.sources, r.refer(name))
	return used, nil
}

func (r *reader) plusOption(words []word) (int, error) {
	name, values, _ := strings.Cut(words[0].text[1:], "+")
	values, used := r.spacedPath(values, words)
	parts := strings.Split(strings.TrimRight(values, "+"), "+")
	if name == "incdir" && r.isThere(values) {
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
		r.libraries = append(r.libraries, r.refer(value))
		return nil
	case "-f", "-F":
		path, err := r.findFile(r.refer(value), false)
		if err != nil {
			return err
		}
		return r.read(openList{path: path, anchored: name == "-F"})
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
	if !r.isThere(path) {
		return start, 1
	}
	return path, len(parts)
}

func anyOf(patterns string) *regexp.Regexp {
	return regexp.MustCompile(`^(` + strings.Join(strings.Fields(patterns), "|") + `)$`)
}

// These options of Verilator, Icarus, VCS and the like steer their tool, and leave the design's meaning alone.
var (
	harmless = anyOf(`
		--?W[\w-]+ -O\d --?(full64|64bit|cc|exe|build|main|vpi|lint-only|quiet)
		--?(no-)?trace(-fst|-vcd|-saif|-structs|-params|-underscore|-coverage)?
		--?coverage(-line|-toggle|-user|-expr|-underscore)? --?quiet-(exit|stats) --?prof-(c|cfuncs|exec|pgo)
		--?(no-)?(decoration|skip-identical) --?(sc|savable|hierarchical|report-unoptflat|stats-vars) -fno-[\w-]+
		--?(public|public-flat-rw|stats|autoflush|MMD) -debug\S* -kdb -lca -q -R -notice -nologo
		\+v2k \+(lint|warn)=\S+ \+acc\S* \+notimingchecks? \+nospecify
		\+librescan \+vcs\+(lic|flush|dump|vcd|fsdb)\S*`)
	harmlessWithValue = anyOf(`
		--?(Mdir|prefix|threads|error-limit)
		--?(trace-depth|trace-max-array|trace-max-width|unroll-count|output-split|build-jobs)
		--?(trace-threads|verilate-jobs|output-split-cfuncs|output-split-ctrace|unroll-stmts|converge-limit)
		--?(inline-mult|compiler|waiver-output|pins-bv|CFLAGS|LDFLAGS|MAKEFLAGS)
		-(o|l|work|access)`)
	// jobs may be followed by a number.
	jobs        = anyOf(`-j\d*`)
	number      = anyOf(`\d+`)
	verilogName = anyOf(`.*\.s?v`)
	// foreign matches the files that are for a testbench or another tool.
	foreign = anyOf(`(?i).*\.(vlt|c|cc|cpp|cxx|hpp|o|a|so|py|tcl|sdc|xdc|pcf|lpf|hex|mem)`)
)
