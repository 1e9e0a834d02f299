package filelist

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var errMissing = errors.New("does not exist")

// Join returns a clean path to what the system opens for name in the absolute folder dir.
// Unlike filepath.Join, it follows a link before it takes the ".." after it.
func Join(dir, name string) string {
	whole := name
	if !filepath.IsAbs(name) {
		whole = dir + "/" + name
	}
	volume := filepath.VolumeName(whole)
	path := volume + string(filepath.Separator)
	for part := range strings.SplitSeq(filepath.ToSlash(whole[len(volume):]), "/") {
		if part == ".." {
			info, err := os.Stat(path)
			if err != nil || !info.IsDir() {
				return whole // which opens nothing
			}
			path = followed(path)
		}
		path = filepath.Join(path, part)
	}
	return path
}

// followed returns the target of a link, and any other path as it is.
func followed(path string) string {
	if _, err := os.Readlink(path); err != nil {
		return path
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return target
}

// Differ reports whether two paths both exist, and lead to different files.
func Differ(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && !os.SameFile(first, second)
}

// Ambiguity is the warning that a name fits two files.
func Ambiguity(name, used, other string) error {
	return fmt.Errorf("%q could be %s or %s; the first is used", name, used, other)
}

// Extensions returns what Verilator adds to a name that it looks for, in its order.
func (l *List) Extensions() []string {
	return slices.Concat([]string{"", ".v", ".sv"}, l.LibraryExtensions)
}

// A reference is a path as a list wrote it.
type reference struct {
	name, place string
	// starts are the folders of its list and of the outermost one.
	starts []string
	// anchored marks a list given by -F, whose own folder is the only right start.
	anchored bool
}

func (r *reader) refer(name string) reference {
	current, outermost := r.open[len(r.open)-1], r.open[0]
	return reference{
		name:     strings.ReplaceAll(name, `\`, "/"),
		place:    r.place,
		starts:   []string{filepath.Dir(current.path), filepath.Dir(outermost.path)},
		anchored: current.anchored,
	}
}

// fits returns what a reference may mean, the preferred first. Sources are also searched for, as Verilator does.
func (r *reader) fits(ref reference, isSource bool) []string {
	var paths []string
	for _, start := range ref.starts {
		paths = append(paths, Join(start, ref.name))
	}
	if ref.anchored && exists(paths[0]) {
		return paths[:1]
	}
	if isSource {
		paths = append(paths, r.search(ref.name))
	} else {
		paths = append(paths, Join(r.WorkingDir, ref.name))
	}
	return slices.DeleteFunc(paths, func(path string) bool { return !exists(path) })
}

// search returns the source that Verilator would open for a name in a list given by -f, or "".
func (r *reader) search(name string) string {
	for _, dir := range slices.Concat(r.SearchDirs, r.OtherDirs, []string{r.WorkingDir}) {
		for _, extension := range r.Extensions() {
			path := Join(dir, name+extension)
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				return path
			}
		}
	}
	return ""
}

// find is fits, but returns at least one path or an error.
func (r *reader) find(ref reference, isSource bool) ([]string, error) {
	if ref.name == "" {
		return nil, errors.New("a path is empty")
	}
	paths := r.fits(ref, isSource)
	asText := ref.asText()
	switch {
	case len(paths) > 0 && asText != "":
		return append(paths, asText), nil
	case len(paths) > 0:
		return paths, nil
	case asText != "":
		r.warnAt(ref.place, fmt.Errorf(`the system finds nothing at %q, so %s is used, with each ".." taken as text`,
			ref.name, asText))
		return []string{asText}, nil
	}
	return nil, fmt.Errorf("%s %w", Join(ref.starts[0], ref.name), errMissing)
}

// asText returns the file that the name reaches if links are ignored, or "".
func (ref reference) asText() string {
	for _, start := range ref.starts {
		if filepath.IsAbs(ref.name) {
			start = ""
		}
		if path := filepath.Join(start, ref.name); exists(path) {
			return path
		}
	}
	return ""
}

// findFile warns of each other file that fits.
func (r *reader) findFile(ref reference, isSource bool) (string, error) {
	paths, err := r.find(ref, isSource)
	if err != nil {
		return "", err
	}
	for i, other := range paths {
		if Differ(paths[0], other) && slices.Index(paths, other) == i {
			r.warnAt(ref.place, Ambiguity(ref.name, paths[0], other))
		}
	}
	return paths[0], nil
}

// findSources waits for the end of the lists, since a -y also serves the names before it.
func (r *reader) findSources(refs []reference) (paths []string, err error) {
	for _, ref := range refs {
		path, err := r.findFile(ref, true)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", ref.place, err)
		}
		paths = appendNew(paths, path)
	}
	return paths, nil
}

// addDir tolerates a missing folder, as the tools do.
func (r *reader) addDir(dirs *[]string, name string) error {
	paths, err := r.find(r.refer(name), false)
	if errors.Is(err, errMissing) {
		r.warn(err)
		return nil
	}
	if err != nil {
		return err
	}
	*dirs = appendNew(*dirs, paths[0])
	r.SearchDirs = appendNew(r.SearchDirs, paths[0])
	for _, other := range paths {
		if Differ(paths[0], other) {
			r.OtherDirs = appendNew(r.OtherDirs, other)
		}
	}
	return nil
}

// isThere reports whether a name of the list being read leads anywhere.
func (r *reader) isThere(name string) bool {
	ref := r.refer(name)
	return name != "" && (len(r.fits(ref, false)) > 0 || ref.asText() != "")
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil || errors.Is(err, os.ErrPermission)
}

func appendNew(paths []string, path string) []string {
	if slices.Contains(paths, path) {
		return paths
	}
	return append(paths, path)
}
