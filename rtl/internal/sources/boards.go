package sources

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"slxs/internal/text"
)

// DefaultBaud is the rate of a board whose description gives none.
const DefaultBaud = 1_000_000

// A Board is what a description says. rtl.Board explains the fields.
type Board struct {
	Name            string
	Device, Package string
	InputHz         int
	USB             string
	Channel         int
	Programmer      []string
	Baud            int
	NoPLL           bool
	Pace            int
	Product         string
	SharesTop       string
}

// TopOf returns the name of a board's top module.
func TopOf(board string) string { return strings.ReplaceAll(board, "-", "_") }

const (
	descriptionExtension = ".json"
	maxDescriptionBytes  = 16 << 10
)

var (
	// A board's name goes into Yosys scripts, and names a module.
	boardName = regexp.MustCompile(`^[A-Za-z][\w-]*$`)
	// People who run Yosys by hand often name its output after the top.
	yosysOutput = regexp.MustCompile(`^\{\s*"creator":\s*"Yosys`)
)

// addDescription reads just enough to tell later that a file is too large: a fault matters only to its own board.
func (s Set) addDescription(folder fs.FS, name string) error {
	file, err := folder.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxDescriptionBytes+1))
	if err == nil && !yosysOutput.Match(data) {
		s[name] = data
	}
	return err
}

// BoardNames returns the sorted names of the boards that have a description.
func (s Set) BoardNames() []string { return s.BoardFiles(descriptionExtension) }

// BoardFiles returns the sorted names of the files in boards that have an extension, without it.
func (s Set) BoardFiles(extension string) []string {
	var names []string
	for file := range s {
		base, inBoards := strings.CutPrefix(file, "boards/")
		name, matches := strings.CutSuffix(base, extension)
		if inBoards && matches {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// pick returns the one of names that is spelt as wanted, or else differs from that only in case.
func pick(names []string, wanted string) (name string, found bool) {
	if slices.Contains(names, wanted) {
		return wanted, true
	}
	for _, name := range names {
		if strings.EqualFold(name, wanted) {
			return name, true
		}
	}
	return "", false
}

// FindBoard takes the folder that s came from, for its messages.
func (s Set) FindBoard(dir, wanted string) (Board, error) {
	name, found := pick(s.BoardNames(), wanted)
	if !found {
		return Board{}, s.unknownBoard(dir, wanted)
	}
	board, err := s.Describe(dir, name)
	if err != nil {
		return Board{}, err
	}
	return board, s.checkFiles(dir, board)
}

func (s Set) unknownBoard(dir, wanted string) error {
	name, hasPins := pick(append(s.BoardFiles(".pcf"), s.BoardFiles(".lpf")...), wanted)
	if hasPins {
		return fmt.Errorf("the board %s has no description: write %s after the pattern of a built-in one",
			name, boardPath(dir, name, descriptionExtension))
	}
	return fmt.Errorf("unknown board %q: the boards are %s", wanted, strings.Join(s.BoardNames(), ", "))
}

func boardPath(dir, name, extension string) string {
	return filepath.Join(dir, "boards", name+extension)
}

// Describe reads the description of a board, and looks at none of its other files.
func (s Set) Describe(dir, name string) (Board, error) {
	path := boardPath(dir, name, descriptionExtension)
	data := s["boards/"+name+descriptionExtension]
	if !boardName.MatchString(name) {
		return Board{}, fmt.Errorf("%s: a board's name must be a letter, and then letters, digits, '_' and '-'", path)
	}
	if len(data) > maxDescriptionBytes {
		return Board{}, fmt.Errorf("%s is larger than the limit of %d KiB", path, maxDescriptionBytes>>10)
	}
	board, err := parseDescription(path, data)
	board.Name = name
	return board, err
}

func (s Set) checkFiles(dir string, board Board) error {
	owner := cmp.Or(board.SharesTop, board.Name)
	topPath := boardPath(dir, owner, ".v")
	data, hasTop := s["boards/"+owner+".v"]
	if !hasTop {
		return fmt.Errorf("the board %s has no top: %s is missing", board.Name, topPath)
	}
	pins := familyOf(board.Device).pinExtension
	if _, hasPins := s["boards/"+owner+pins]; !hasPins {
		return fmt.Errorf("the board %s has no pin file: %s is missing", board.Name, boardPath(dir, owner, pins))
	}
	top, err := text.Decode(topPath, data)
	if err != nil {
		return err
	}
	declaration := regexp.MustCompile(`\bmodule\b[^;(#]*\b` + TopOf(owner) + `\b`)
	if !declaration.MatchString(top) {
		return fmt.Errorf("%s has no module %s: a top is named after its board", topPath, TopOf(owner))
	}
	return nil
}
