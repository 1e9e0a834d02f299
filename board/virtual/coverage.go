package virtual

import (
	"bytes"
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"slxs/internal/tool"
	"slxs/rtl"
)

// Coverage adds up how often each block of Verilog ran, over any number of boards. Its size is that of the design.
// The zero value is empty, and several goroutines may use one.
type Coverage struct {
	mu     sync.Mutex
	counts map[point]uint64
	lost   int
}

// A point is one of Verilator's counters, in all instances of its module.
type point struct {
	path         string
	line, column int
	kind         string // such as "if", "else" or "block"
	lines        string // such as "4-6,9"
}

// A Block is some statements that run together: the body of an always, or one arm of an if or a case.
type Block struct {
	// Path is absolute for a file of the project. For a built-in one, it is its name in rtl.Sources.
	Path    string
	BuiltIn bool
	Lines   []int
	Count   uint64
}

const powerUpCounted = "the project's edited " + harnessFile + " is of an older release: it also counts lines that " +
	"ran on random values before reset, and gives no counts if the design fails; delete it to use the built-in one"

func countsPowerUp(project *rtl.Project) bool {
	return !bytes.Contains(project.Sources[harnessFile], []byte("forget_power_up"))
}

// Count calls run, which is to start a board with the Power that it is given, and to power it off.
// It then adds that board's counts. The model must have been built with Options.Coverage.
func (c *Coverage) Count(m *Model, power Power, run func(Power) error) error {
	dir, err := tool.Workspace(nil)
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "coverage.dat")
	power.Args = append(slices.Clip(power.Args), "+coverage="+path)
	err = run(power)
	data, _ := os.ReadFile(path) // a board that crashed or was killed leaves none
	c.add(data, m.resolver)
	return err
}

func (c *Coverage) add(data []byte, resolver *strings.Replacer) {
	counts, whole := readCounts(data)
	c.mu.Lock()
	defer c.mu.Unlock()
	if !whole {
		c.lost++
		return
	}
	if c.counts == nil {
		c.counts = map[point]uint64{}
	}
	for p, count := range counts {
		p.path = resolver.Replace(p.path)
		c.counts[p] += count
	}
}

// Lost returns the number of boards that ended without their counts, as one does that crashes or is killed.
func (c *Coverage) Lost() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lost
}

// Blocks returns the design's blocks, in the order of the source.
func (c *Coverage) Blocks() []Block {
	c.mu.Lock()
	defer c.mu.Unlock()
	var blocks []Block
	for _, p := range slices.SortedFunc(maps.Keys(c.counts), comparePoints) {
		name, labelled := strings.CutPrefix(p.path, builtInLabel)
		// With no project, the built-in files have no label.
		builtIn := labelled || !filepath.IsAbs(name) && isBuiltIn(name)
		blocks = append(blocks, Block{Path: name, BuiltIn: builtIn, Lines: expandLines(p.lines), Count: c.counts[p]})
	}
	return blocks
}

func isBuiltIn(name string) bool { return rtl.Embedded()[name] != nil }

func comparePoints(a, b point) int {
	return cmp.Or(cmp.Compare(a.path, b.path), cmp.Compare(a.line, b.line), cmp.Compare(a.column, b.column),
		cmp.Compare(a.kind, b.kind), cmp.Compare(a.lines, b.lines))
}

// readCounts reads Verilator's file, in which a record is C '<fields>' <count>.
func readCounts(data []byte) (counts map[point]uint64, whole bool) {
	counts = map[point]uint64{}
	for line := range strings.Lines(string(data)) {
		record, isRecord := strings.CutPrefix(strings.TrimSpace(line), "C '")
		if !isRecord {
			continue
		}
		end := strings.LastIndex(record, "' ")
		if end < 0 {
			return nil, false
		}
		count, err := strconv.ParseUint(record[end+len("' "):], 10, 64)
		if err != nil {
			return nil, false
		}
		p := readPoint(record[:end])
		isVerilators := strings.HasPrefix(filepath.Base(p.path), "verilated_std")
		// An else that was not written has a counter, but no lines.
		if p.lines != "" && !isVerilators {
			counts[p] += count
		}
	}
	return counts, bytes.HasSuffix(data, []byte("\n"))
}

func readPoint(fields string) (p point) {
	for field := range strings.SplitSeq(fields, "\x01") {
		key, value, _ := strings.Cut(field, "\x02")
		switch key {
		case "f":
			p.path = escapedByte.ReplaceAllStringFunc(value, unescapeByte)
		case "l":
			p.line, _ = strconv.Atoi(value) // these two only tell points apart
		case "n":
			p.column, _ = strconv.Atoi(value)
		case "o":
			p.kind = value
		case "S":
			p.lines = value
		}
	}
	return p
}

// escapedByte matches a byte of a name that Verilator wrote in hex, where it may have extended the sign.
var escapedByte = regexp.MustCompile(`%(FFFFFF)?[0-9A-F]{2}`)

func unescapeByte(escape string) string {
	value, _ := strconv.ParseUint(escape[1:], 16, 32) // the pattern has checked it
	return string([]byte{byte(value)})
}

// expandLines turns "4-6,9" into 4, 5, 6 and 9.
func expandLines(ranges string) []int {
	var lines []int
	for span := range strings.SplitSeq(ranges, ",") {
		from, to, _ := strings.Cut(span, "-")
		first, _ := strconv.Atoi(from)
		last, _ := strconv.Atoi(cmp.Or(to, from))
		for line := max(first, 1); line <= last; line++ {
			lines = append(lines, line)
		}
	}
	return lines
}
