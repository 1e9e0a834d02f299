package virtual

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

const builtInLabel = "<built-in>/"

// A workspace is the folder of one build. The user's files stay where they lie, and the tools reach each of the
// project's places through a link in here. So their lists tell a file that would move with the project from one that
// is named by its absolute path, and no path has a character that Verilator or make would misread.
type workspace struct {
	dir string
	// sourceDir holds the project's Sources, and objectDir what Verilator writes.
	sourceDir, objectDir string
	project              *rtl.Project
	places               cache.Places
	reading
	// links holds the link to each path that has one.
	links map[string]string
}

func placesOf(p *rtl.Project) cache.Places {
	folders := slices.Concat([]string{p.Root}, p.IncludeDirs, p.LibraryDirs)
	return cache.NewPlaces(folders, slices.Concat(p.Files, p.LibraryFiles))
}

func newWorkspace(project *rtl.Project, how reading) (*workspace, error) {
	files := map[string][]byte{}
	for name, data := range project.Sources {
		files["rtl/"+name] = data
	}
	for _, name := range project.Sources.Design() {
		if project.Language(name) != "" {
			// The list's language is for its own files. No line is added, so that messages keep their numbers.
			const ownLanguage = "`begin_keywords \"1800-2017\" %s\n`end_keywords\n"
			files["rtl/"+name] = fmt.Appendf(nil, ownLanguage, project.Sources[name])
		}
	}
	if how.cells != nil {
		files["rtl/"+cellsFile] = how.cells
	}
	dir, err := tool.Workspace(files)
	if err != nil {
		return nil, err
	}
	return &workspace{
		dir: dir, sourceDir: dir + "/rtl", objectDir: dir + "/obj_dir",
		project: project, places: placesOf(project), reading: how, links: map[string]string{},
	}, nil
}

// toolPath returns the name under which the tools are to read path. It is good once makeLinks has run.
func (w *workspace) toolPath(path string) string {
	if slices.Contains(w.verilog, path) {
		w.links[path] = cmp.Or(w.links[path], fmt.Sprintf("%s/slxs-%d-link%s", w.dir, len(w.links), verilogExtension))
		return w.links[path]
	}
	if w.pinned && tool.IsPlain(path) {
		return path
	}
	isPlace := slices.Contains(w.places, path) && !w.pinned
	if dir, base := filepath.Split(path); !isPlace && dir != "" && tool.IsPlain(base) {
		return w.toolPath(strings.TrimRight(dir, "/")) + "/" + base
	}
	if w.links[path] == "" {
		// The extension tells Verilator what kind of file it is.
		extension := filepath.Ext(path)
		if isPlace || !tool.IsPlain(extension) {
			extension = ""
		}
		w.links[path] = fmt.Sprintf("%s/slxs-%d-link%s", w.dir, len(w.links), extension)
	}
	return w.links[path]
}

func (w *workspace) makeLinks() error {
	for path, link := range w.links {
		if err := os.Symlink(cmp.Or(path, "/"), link); err != nil {
			return err
		}
	}
	return nil
}

// userPath undoes toolPath, but leaves an alias for a place. It returns false for a file that belongs to the workspace.
func (w *workspace) userPath(name string) (string, bool) {
	for path, link := range w.links {
		if name == link || strings.HasPrefix(name, link+"/") {
			return w.places.Alias(path) + name[len(link):], true
		}
	}
	if !filepath.IsAbs(name) || strings.HasPrefix(name, w.dir+"/") {
		name = filepath.Join(w.dir, strings.TrimPrefix(name, w.dir))
		return name, !strings.HasPrefix(name, w.dir+"/")
	}
	return name, true
}

// renamer replaces the workspace's names in a text as userPath does, and passes the new ones through quote.
func (w *workspace) renamer(quote func(string) string) *strings.Replacer {
	var pairs []string
	for path, link := range w.links {
		pairs = append(pairs, link, quote(w.places.Alias(path)), filepath.Base(link), quote(filepath.Base(path)))
	}
	builtIn := rtl.Embedded()
	// Backwards, so that a name comes before any that it starts with.
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(w.project.Sources))) {
		shown := filepath.Join(w.places.Alias(w.project.Root), name)
		if w.project.Root != "" && bytes.Equal(w.project.Sources[name], builtIn[name]) {
			shown = builtInLabel + name
		}
		pairs = append(pairs, w.sourceDir+"/"+name, quote(shown))
	}
	return strings.NewReplacer(append(pairs, w.sourceDir+"/", builtInLabel)...)
}
