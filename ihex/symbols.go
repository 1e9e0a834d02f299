package ihex

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"slxs"
	"slxs/internal/text"
)

// SymbolsFile is the name of the file that holds a program's symbols, beside its banks.
const SymbolsFile = "symbols.json"

const (
	symbolsVersion  = 1
	maxSymbolsBytes = 128 << 20
)

type symbolsFile struct {
	Version int    `json:"version"`
	Image   string `json:"image_sha256"`
	slxs.Symbols
	Macros packedMacros `json:"macros,omitzero"`
}

// imageHash covers three big-endian bytes a word. Trailing zeros do not count,
// since a bank may leave them out.
func imageHash(image slxs.Image) string {
	for len(image) > 0 && image[len(image)-1] == 0 {
		image = image[:len(image)-1]
	}
	var data []byte
	for _, word := range image {
		data = append(data, byte(word>>16), byte(word>>8), byte(word))
	}
	return fmt.Sprintf("%x", sha256.Sum256(data))
}

// EncodeSymbols returns the contents of the program's SymbolsFile.
func EncodeSymbols(program *slxs.Program) ([]byte, error) {
	file := symbolsFile{symbolsVersion, imageHash(program.Image), program.Symbols, packMacros(program.MacroCalls)}
	data, err := json.Marshal(file)
	return append(data, '\n'), err
}

// ReadSymbols returns the symbols stored in dir for image. It returns none, and
// no error, if the file is missing or belongs to another image.
func ReadSymbols(dir string, image slxs.Image) (slxs.Symbols, error) {
	path := filepath.Join(dir, SymbolsFile)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return slxs.Symbols{}, nil
	} else if err == nil && (!info.Mode().IsRegular() || info.Size() > maxSymbolsBytes) {
		return slxs.Symbols{}, fmt.Errorf("%s is not a file of at most %d MiB", path, maxSymbolsBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return slxs.Symbols{}, err
	}
	file, err := decodeSymbols(data)
	macroCalls, macrosFit := file.Macros.unpack()
	switch {
	case err != nil:
		return slxs.Symbols{}, fmt.Errorf("%s is damaged: %w", path, err)
	case file.Version != symbolsVersion:
		return slxs.Symbols{}, fmt.Errorf("%s has format version %d, and this slxs reads %d",
			path, file.Version, symbolsVersion)
	case file.Image != imageHash(image):
		return slxs.Symbols{}, nil
	case !wellFormed(file.Symbols) || !macrosFit:
		return slxs.Symbols{}, fmt.Errorf("%s is damaged: its addresses are out of order or out of range", path)
	}
	dropRowZeroSource(file.Spans)
	file.MacroCalls = macroCalls
	return file.Symbols, nil
}

// decodeSymbols also takes the file as an editor may have saved it: with a byte-order mark, or in UTF-16.
func decodeSymbols(data []byte) (file symbolsFile, err error) {
	// Decoding comes second, as it would change a no-break space in a file's name.
	if json.Unmarshal(data, &file) == nil {
		return file, nil
	}
	decoded, err := text.Decode(SymbolsFile, data)
	if err != nil {
		return symbolsFile{}, err
	}
	err = json.Unmarshal([]byte(decoded), &file)
	return file, err
}

// dropRowZeroSource mends older files, which give the jump in row 0 the line of _main.
func dropRowZeroSource(spans []slxs.Span) {
	if len(spans) > 0 && spans[0].Addr == 0 && spans[0].Kind == slxs.Instruction {
		spans[0].Line = slxs.Line{}
	}
}

func wellFormed(symbols slxs.Symbols) bool {
	outside := func(s slxs.Symbol) bool { return s.Len < 0 || s.Len >= slxs.MemoryWords-int(s.Addr) }
	return !slices.ContainsFunc(symbols.Names, outside) &&
		wellFormedBuffers(symbols.Names) &&
		wellFormedSubroutines(symbols.Subroutines) &&
		wellFormedMarkSites(symbols.MarkSites) &&
		slices.IsSortedFunc(symbols.Names, func(a, b slxs.Symbol) int { return cmp.Compare(a.Addr, b.Addr) }) &&
		slices.IsSortedFunc(symbols.Spans, func(a, b slxs.Span) int { return cmp.Compare(a.Addr, b.Addr) })
}

// wellFormedBuffers wants each buffer to be a list, and its length a variable.
func wellFormedBuffers(names []slxs.Symbol) bool {
	isVariable := map[slxs.Addr]bool{}
	for _, s := range names {
		if s.Kind == slxs.Variable {
			isVariable[s.Addr] = true
		}
	}
	return !slices.ContainsFunc(names, func(s slxs.Symbol) bool {
		return s.LengthAt != 0 && (s.Kind != slxs.List || !isVariable[s.LengthAt])
	})
}

func wellFormedSubroutines(subroutines []slxs.Subroutine) bool {
	free := 0 // the first address after the subroutines so far
	for _, s := range subroutines {
		start := int(s.Addr)
		if start < free || s.Words < slxs.RowWords || s.Words > slxs.MemoryWords-start || !slices.IsSorted(s.Calls) {
			return false
		}
		free = start + s.Words
	}
	return true
}

func wellFormedMarkSites(sites []slxs.MarkSite) bool {
	for i, site := range sites {
		if i > 0 && site.PC <= sites[i-1].PC || !wellFormedMarkSite(site) {
			return false
		}
	}
	return true
}

func wellFormedMarkSite(site slxs.MarkSite) bool {
	canSkip := func(marks int) bool { return marks >= 0 && marks <= len(site.Marks) }
	for i, jump := range site.Jumps {
		if i > 0 && jump.From <= site.Jumps[i-1].From || !canSkip(jump.Skips) {
			return false
		}
	}
	outside := func(m slxs.Mark) bool { return m.Words < 0 || m.Words > slxs.MemoryWords-int(m.Addr) }
	return canSkip(site.ComputedSkips) && !slices.ContainsFunc(site.Marks, outside)
}

// packedMacros is how the macro calls are stored. There can be several for each instruction, so each is five numbers.
type packedMacros struct {
	Names []string    `json:"names"`
	Lines []slxs.Line `json:"lines"`
	// A call is an index into Names, the address, the words, 1 if it loops, and an index into Lines.
	Calls [][5]int `json:"calls"`
}

// A pool holds each value once, in the order in which they came.
type pool[T comparable] struct {
	values  []T
	indexes map[T]int
}

// indexOf adds the value if it is new.
func (p *pool[T]) indexOf(value T) int {
	if index, known := p.indexes[value]; known {
		return index
	}
	if p.indexes == nil {
		p.indexes = map[T]int{}
	}
	p.indexes[value] = len(p.values)
	p.values = append(p.values, value)
	return p.indexes[value]
}

func packMacros(calls []slxs.MacroCall) packedMacros {
	var names pool[string]
	var lines pool[slxs.Line]
	var packed [][5]int
	for _, c := range calls {
		loops := 0
		if c.Loops {
			loops = 1
		}
		packed = append(packed, [5]int{names.indexOf(c.Name), int(c.Addr), c.Words, loops, lines.indexOf(c.Line)})
	}
	return packedMacros{Names: names.values, Lines: lines.values, Calls: packed}
}

// unpack fails if a call is out of order or out of range.
func (p packedMacros) unpack() (calls []slxs.MacroCall, ok bool) {
	previous := 0
	for _, c := range p.Calls {
		name, addr, words, loops, line := c[0], c[1], c[2], c[3], c[4]
		listed := name >= 0 && name < len(p.Names) && line >= 0 && line < len(p.Lines)
		fits := words >= 1 && words <= slxs.MemoryWords-addr
		if !listed || !fits || addr < previous {
			return nil, false
		}
		calls = append(calls, slxs.MacroCall{
			Name:  p.Names[name],
			Addr:  slxs.Addr(addr),
			Words: words,
			Line:  p.Lines[line],
			Loops: loops != 0,
		})
		previous = addr
	}
	return calls, true
}
