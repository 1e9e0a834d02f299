package bitstream

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// What Yosys prints when it lacks something that the project may hold.
var (
	missingInclude = regexp.MustCompile("ERROR: Can't open include file `(.+)'!")
	missingData    = regexp.MustCompile("ERROR: Can not open file `(.+)` for ")
	missingModule  = regexp.MustCompile("ERROR: Module `\\\\([\\w$]+)' referenced in module")
)

func (c *projectCopy) includeFolders() []string {
	return slices.Concat(c.project.IncludeDirs, c.project.LibraryDirs, []string{c.project.Root})
}

// find returns the path of the first of the names in the first folder that has one, or "".
// Each place that it tries is an input, since a new file there would change the design.
func (c *projectCopy) find(folders []string, names ...string) string {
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
func (c *projectCopy) findModule(log string) string {
	match := missingModule.FindStringSubmatch(log)
	if match == nil {
		return ""
	}
	var names []string
	for _, extension := range slices.Concat(c.project.LibraryExtensions, []string{".v", ".sv"}) {
		names = append(names, match[1]+extension)
	}
	return c.find(slices.Concat(c.project.IncludeDirs, c.project.LibraryDirs), names...)
}

// supplyFile adds the file that Yosys missed because a macro or a parameter names it. It reports whether it could.
func (c *projectCopy) supplyFile(log string) (bool, error) {
	match := missingData.FindStringSubmatch(log)
	folders, add := []string{c.project.Root}, c.addData
	if match == nil {
		match = missingInclude.FindStringSubmatch(log)
		folders, add = c.includeFolders(), c.addSource
	}
	if match == nil || c.project.Root == "" {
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
