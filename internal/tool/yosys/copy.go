package yosys

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"slxs/internal/cache"
)

const maxDesignBytes = 256 << 20

var (
	// byteOrderMark is what some editors put first. Yosys 0.23 takes it for a syntax error.
	byteOrderMark = []byte("\ufeff")
	// fileReference matches an `include or a $readmemh whose file is named on the spot.
	fileReference = regexp.MustCompile("(`include\\s*|\\$readmem[hb]\\s*\\(\\s*)\"([^\"\\n]+)\"")
	// plainPath matches what a Yosys script takes as one file's name, and nothing more.
	plainPath = regexp.MustCompile(`^\w[\w.-]*(/\w[\w.-]*)*$`)
	oddRun    = regexp.MustCompile(`[^\w.-]+`)
)

// A designCopy holds what Yosys needs of a design, under plain names. Yosys cannot be given the files where they
// lie: its scripts have no way to quote every path, and a build for WebAssembly sees only its working folder.
type designCopy struct {
	design  Design
	files   map[string][]byte // by name
	names   map[string]string // by the user's path
	origins map[string]string // the user's paths, by name
	aliases map[string]string // of the paths that were searched for, as the cache spells them
	places  cache.Places
	inputs  cache.Inputs
	size    int64
}

func copyDesign(design Design) (*designCopy, error) {
	folders := slices.Concat([]string{design.Root}, design.IncludeDirs, design.LibraryDirs)
	c := &designCopy{
		places:  cache.NewPlaces(folders, slices.Concat(design.Files, design.LibraryFiles)),
		design:  design,
		files:   map[string][]byte{},
		names:   map[string]string{},
		origins: map[string]string{},
		aliases: map[string]string{},
	}
	for name, data := range design.Supplied {
		c.files[name] = bytes.TrimPrefix(data, byteOrderMark)
	}
	if design.Root == "" {
		return c, nil
	}
	// A board's top may be the user's, and read files too.
	for _, name := range slices.Sorted(maps.Keys(design.Supplied)) {
		origin := filepath.Join(design.Root, name)
		if path.Dir(name) != "boards" || path.Ext(name) != ".v" || !isFile(origin) {
			continue
		}
		c.origins[name] = origin
		if err := c.redirect(name); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// addSource copies a Verilog file and the files that it names, and returns the name of the copy.
func (c *designCopy) addSource(origin string) (string, error) {
	if name, copied := c.names[origin]; copied {
		return name, nil
	}
	name, err := c.addData(origin)
	if err != nil {
		return "", err
	}
	return name, c.redirect(name)
}

// addData copies one file, and returns the name of the copy.
func (c *designCopy) addData(origin string) (string, error) {
	if name, copied := c.names[origin]; copied {
		return name, nil
	}
	info, err := os.Stat(origin)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a plain file", origin)
	}
	c.size += info.Size()
	if c.size > maxDesignBytes {
		return "", fmt.Errorf("%s takes the design past the limit of %d MiB", origin, maxDesignBytes>>20)
	}
	name := c.nameFor(origin)
	c.names[origin] = name
	c.origins[name] = origin
	data, err := os.ReadFile(origin)
	c.files[name] = bytes.TrimPrefix(data, byteOrderMark)
	return name, err
}

// nameFor keeps a file's own name if it can. Names steer placement, and an exported folder should place as ours does.
func (c *designCopy) nameFor(origin string) string {
	relative, err := filepath.Rel(c.design.Root, origin)
	name := filepath.ToSlash(relative)
	_, taken := c.files[name]
	if err == nil && !taken && plainPath.MatchString(name) {
		return name
	}
	return fmt.Sprintf("%s/%d_%s", ownFolder, len(c.names), oddRun.ReplaceAllString(filepath.Base(origin), "_"))
}

// redirect makes a copied source name the copies of the files that it reads. A missing file is left for Yosys to
// report, since an `ifdef may hide the line.
func (c *designCopy) redirect(name string) error {
	var failure error
	text := fileReference.ReplaceAllStringFunc(string(c.files[name]), func(reference string) string {
		match := fileReference.FindStringSubmatch(reference)
		keyword, wanted := match[1], match[2]
		home := filepath.Dir(c.origins[name])
		folders, add := []string{c.design.Root, home}, c.addData
		if keyword[0] == '`' {
			c.inputs.Pinned = true // the includer's folder may be a place by mere chance
			folders, add = append(c.includeFolders(), home), c.addSource
		}
		origin := c.find(folders, wanted)
		if origin == "" || failure != nil {
			return reference
		}
		copied, err := add(origin)
		failure = err
		return keyword + `"` + copied + `"`
	})
	c.files[name] = []byte(text)
	return failure
}

// What Yosys prints when it lacks something that the project may hold.
var (
	missingInclude = regexp.MustCompile("ERROR: (?:Can't open include file `|')(.+)'(?:!|: No such file)")
	missingData    = regexp.MustCompile("ERROR: (?:Can not open file `|failed to open file ')(.+?)[`']")
	missingModule  = regexp.MustCompile("ERROR: (?:Module `\\\\|unknown module ')([\\w$]+)'" +
		"(?: referenced in module|\n)")
)

func (c *designCopy) includeFolders() []string {
	return slices.Concat(c.design.IncludeDirs, c.design.LibraryDirs, []string{c.design.Root})
}

// find returns the path of the first of the names in the first folder that has one, or "".
// Each place that it tries is an input, since a new file there would change the design.
func (c *designCopy) find(folders []string, names ...string) string {
	for _, folder := range folders {
		for _, name := range names {
			place, alias := name, name
			if !filepath.IsAbs(name) {
				// Join would take ".." by its letters, which is wrong after a link.
				place = folder + string(filepath.Separator) + name
				alias = c.places.Alias(folder) + string(filepath.Separator) + name
			}
			c.inputs.Paths = append(c.inputs.Paths, alias)
			if isFile(place) {
				c.aliases[tidy(place)] = alias
				return tidy(place)
			}
		}
	}
	return ""
}

// tidy cleans a path, unless that leads to another file.
func tidy(path string) string {
	clean := filepath.Clean(path)
	before, _ := os.Stat(path)
	after, _ := os.Stat(clean)
	if os.SameFile(before, after) {
		return clean
	}
	return path
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// findModule returns the file for the module that Yosys missed, or "". Like Verilator, it tries include folders too.
func (c *designCopy) findModule(log string) string {
	match := missingModule.FindStringSubmatch(log)
	if match == nil {
		return ""
	}
	var names []string
	for _, extension := range slices.Concat([]string{"", ".v", ".sv"}, c.design.LibraryExtensions) {
		names = append(names, match[1]+extension)
	}
	return c.find(slices.Concat(c.design.IncludeDirs, c.design.LibraryDirs), names...)
}

// supplyFile adds the file that Yosys missed because a macro or a parameter names it. It reports whether it could.
func (c *designCopy) supplyFile(log string) (bool, error) {
	match := missingData.FindStringSubmatch(log)
	folders, add := []string(c.places), c.addData // which source reads the data is not known
	if match == nil {
		match = missingInclude.FindStringSubmatch(log)
		folders, add = c.includeFolders(), c.addSource
	}
	if match == nil || c.design.Root == "" {
		return false, nil
	}
	wanted := match[1]
	_, supplied := c.files[wanted]
	staysInWorkspace := !filepath.IsAbs(wanted) && filepath.IsLocal(filepath.Join(workingFolder, wanted))
	origin := c.find(folders, wanted)
	if supplied || !staysInWorkspace || origin == "" {
		return false, nil
	}
	name, err := add(origin)
	c.files[wanted] = c.files[name]
	c.origins[wanted] = origin
	return true, err
}
