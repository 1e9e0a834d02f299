package virtual

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs/internal/tool"
)

const (
	// A waveform holds a cache, but neither the banks nor the queue of 4,096 bytes: each word costs time to compile.
	longestTracedArray = 4095
	widestTracedSignal = 131072 // bits, for such a cache in a packed array

	untracedFile = "untraced.txt"
)

// Untraced names the arrays and signals that are too large for the waveform of a model built with Trace.
func (m *Model) Untraced() []string {
	names, _ := os.ReadFile(filepath.Join(filepath.Dir(m.path), untracedFile)) // other models have none
	return strings.Fields(string(names))
}

// listUntraced writes the untracedFile. Verilator does not say what it leaves out, so this reads its declarations,
// from a second pass that keeps even the arrays that nothing reads.
func (w *workspace) listUntraced(ctx context.Context, flags []string, into string) error {
	dir := filepath.Join(w.dir, "survey")
	args := append(w.arguments(flags), "--public-flat-rw", "--Mdir", dir)
	if output, err := tool.Run(ctx, w.dir, "verilator", args...); err != nil {
		return w.failure("verilator", output, err)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	var names []string
	for _, entry := range entries {
		module, isHeader := strings.CutSuffix(strings.TrimPrefix(entry.Name(), executable+"_"), ".h")
		if !isHeader {
			continue
		}
		header, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return err
		}
		names = append(names, largeVariables(module, string(header))...)
	}
	slices.Sort(names)
	return os.WriteFile(filepath.Join(into, untracedFile), []byte(strings.Join(slices.Compact(names), "\n")), 0o666)
}

var (
	// member matches a declaration such as "VlUnpacked<SData/*15:0*/, 16384> bank__DOT__low;".
	member    = regexp.MustCompile(`(?m)^\s*(Vl(?:Unpacked|Wide)<.*) (\w+);$`)
	dimension = regexp.MustCompile(`, (\d+)>`)
	topBit    = regexp.MustCompile(`/\*(\d+):`)
	cppName   = strings.NewReplacer("__DOT__", ".", "__BRA__", "[", "__KET__", "]", "__PVT__", "", "__05F", "_")
)

// largeVariables reads the C++ class of a module. That of the root has all the modules that were inlined.
func largeVariables(module, header string) (names []string) {
	for _, match := range member.FindAllStringSubmatch(header, -1) {
		cppType, name := match[1], match[2]
		words, bits := 1, 0
		for _, size := range dimension.FindAllStringSubmatch(cppType, -1) {
			length, _ := strconv.Atoi(size[1]) // the patterns have checked these
			words *= length
		}
		if top := topBit.FindStringSubmatch(cppType); top != nil {
			bits, _ = strconv.Atoi(top[1])
			bits++
		}
		isVerilators := strings.Contains(name, "__V")
		if isVerilators || words <= longestTracedArray && bits <= widestTracedSignal {
			continue
		}
		if module != "__024root" {
			plain, _, _ := strings.Cut(module, "__") // its parameters follow
			name = plain + "." + name
		}
		names = append(names, strings.TrimPrefix(cppName.Replace(name), "slxs_system."))
	}
	return names
}
