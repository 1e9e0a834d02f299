package compat

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	wordFiles = []string{"output.txt", "mem0.hex", "mem1.hex", "mem2.hex", "mem3.hex"}
	memhFiles = []string{"mem0.memh", "mem1.memh", "mem2.memh", "mem3.memh"}
	docSource = regexp.MustCompile("(?s)```\\w+ (\\S+\\.slxs)\n(.*?)```")
)

// changedFiles lists the files in a folder that differ between two users.
func changedFiles(before, after user, folder string, names []string) []string {
	var changed []string
	for _, name := range names {
		path := filepath.Join(folder, name)
		if before.read(path) != after.read(path) {
			changed = append(changed, name)
		}
	}
	return changed
}

// compareAssembly assembles a source with its author's release and with today's binary, and compares what they write.
func compareAssembly(author user, name, flags string, files []string) {
	t := author.t
	t.Helper()
	before, after := newUser(t, author.side), newUser(t, current)
	for _, u := range []user{before, after} {
		author.as(u.side).expect(0, fmt.Sprintf("asm %s %s -o %s", name, flags, u.dir))
	}
	if changed := changedFiles(before, after, ".", files); changed != nil {
		t.Errorf("asm %s %s: want the released bytes, got others in %q, from:\n%s",
			name, flags, changed, author.read(name))
	}
	if lost := lostKeys(t, before.read("symbols.json"), after.read("symbols.json")); lost != nil {
		t.Errorf("asm %s %s: want the keys %q in symbols.json, got none of them", name, flags, lost)
	}
}

func TestChangedByteIsSeen(t *testing.T) {
	begin(t)
	before, after := newUser(t, current), newUser(t, current)
	before.expect(0, "asm gcd -o out --set a=8")
	after.expect(0, "asm gcd -o out --set a=9")
	got := changedFiles(before, after, "out", wordFiles)
	if want := []string{"output.txt", "mem1.hex"}; !slices.Equal(got, want) {
		t.Errorf("want %q changed, got %q", want, got)
	}
}

// releasedSources copies out the release's sources, those in its docs and scripts too, and returns their names.
func releasedSources(u user) []string {
	released := u.side
	source := os.DirFS(released.path("."))
	must(u.t, fs.WalkDir(source, ".", func(name string, _ fs.DirEntry, err error) error {
		switch filepath.Ext(name) {
		case ".slxs":
			u.write(name, read(u.t, released.path(name)))
		case ".md":
			for _, match := range docSource.FindAllStringSubmatch(read(u.t, released.path(name)), -1) {
				u.write(filepath.Join(name, match[1]), match[2])
			}
		case ".txtar":
			u.in(name).unpack(released, strings.TrimPrefix(name, scriptFolder))
		}
		return err
	}))
	var names []string
	must(u.t, fs.WalkDir(os.DirFS(u.dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if filepath.Ext(name) == ".slxs" {
			names = append(names, name)
		}
		return err
	}))
	return names
}

func TestReleasedSources(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		u := newUser(t, released)
		compared := 0
		for _, name := range releasedSources(u) {
			// Some are examples of errors, or only for including.
			if u.run("asm -o probe "+name, "").exit == 0 {
				compareAssembly(u, name, "--format memh", slices.Concat(wordFiles, memhFiles))
				compareAssembly(u, name, "--format byte -u", wordFiles)
				compared++
			}
		}
		t.Logf("%d sources", compared)
		if compared < 15 {
			t.Errorf("want 15 sources or more, got %d", compared)
		}
	})
}

func TestGeneratedSources(t *testing.T) {
	eachRelease(t, func(t *testing.T, released side) {
		u := newUser(t, released)
		u.write("library.slxs", library)
		for seed := range uint64(60) {
			name := fmt.Sprintf("seed%d.slxs", seed)
			u.write(name, generate(seed))
			compareAssembly(u, name, "", wordFiles)
		}
	})
}
