// Package yosys hands a user's design to Yosys, runs a script on it, and caches what the script writes.
//
// Yosys gets copies of the files, under plain names. Errors name the user's own files, and [Result.Locate] does the
// same for the source positions in an output. What the plain reader cannot read goes to read_slang, if Yosys has that.
package yosys

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"slxs/internal/cache"
)

// A Design is the Verilog to read. Its fields up to Languages are those of rtl.Project.
type Design struct {
	Root                                         string
	Files, IncludeDirs                           []string
	LibraryFiles, LibraryDirs, LibraryExtensions []string
	Defines                                      []string
	Languages                                    map[string]string

	// Family is "ice40" or "ecp5" if the design may use that FPGA's cells, which stay black boxes.
	Family string
	// Supplied holds files that need lie on no disk, by slash-separated name. A script can name them.
	Supplied map[string][]byte
	// Sources names those of Supplied that are read, after Files.
	Sources []string
}

// A Job is one use of Yosys.
type Job struct {
	Design Design
	// Top is the module to elaborate, with the given Parameters.
	Top        string
	Parameters map[string]int
	// Check refuses a design that synthesis would change, with ErrStructure.
	Check bool
	// KeepModules has read_slang, which would flatten the design, give each instance a module named MODULE$PATH.
	KeepModules bool
	// Script runs once the design is read. Its first pass must be, or start with, "hierarchy -top" for Top.
	Script string
	// Outputs are the files that Script writes into its working folder.
	Outputs []string

	// Kind names the job's entries in the cache.
	Kind string
	// Version is what "yosys -V" prints. If it is "", Yosys is asked.
	Version string
	// Step, if set, hears Doing before Yosys starts, which it does not for a cached result.
	Step  func(string)
	Doing string
}

// setParameters returns the commands that give the top its parameters.
func (j Job) setParameters() string {
	if len(j.Parameters) == 0 {
		return ""
	}
	command := "chparam "
	for _, name := range slices.Sorted(maps.Keys(j.Parameters)) {
		command += fmt.Sprintf("-set %s %d ", name, j.Parameters[name])
	}
	return command + `$abstract\` + j.Top + "; "
}

// A Result holds the outputs of a job.
type Result struct {
	// Dir is their folder in the cache.
	Dir     string
	origins map[string]string // the user's paths, by the names of the copies
}

// ReadFile returns one of the outputs.
func (r *Result) ReadFile(name string) ([]byte, error) {
	return os.ReadFile(filepath.Join(r.Dir, name))
}

// Locate respells the names of files in a text, such as a src attribute, as the user's paths.
func (r *Result) Locate(text string) string { return locate(r.origins, text) }

var pathWord = regexp.MustCompile(`[\w./-]+`)

func locate(origins map[string]string, text string) string {
	return pathWord.ReplaceAllStringFunc(text, func(word string) string { return cmp.Or(origins[word], word) })
}

// Run does a job, unless the cache has its result.
func Run(ctx context.Context, job Job) (*Result, error) {
	if job.Step == nil {
		job.Step = func(string) {}
	}
	s, err := newReading(job.Design)
	if err != nil {
		return nil, err
	}
	if job.Version == "" {
		job.Version, err = ask(ctx, "-V")
		if err != nil {
			return nil, err
		}
	}
	s.inputs = cache.Inputs{} // the key covers all that has been copied so far
	d := job.Design
	layout := s.places.Layout([]string{d.Root}, d.Files, d.IncludeDirs, d.LibraryFiles, d.LibraryDirs)
	settings := fmt.Sprintf("%v %q %q %q %v", s.sources, d.LibraryExtensions, d.Languages, job.Outputs, job.Check)
	if job.KeepModules {
		settings += " with modules"
	}
	script := job.setParameters() + job.Script
	key := cache.Key(job.Kind, s.files, layout, settings, d.Family, job.Top, script, job.Version)
	dir, err := cache.Tracked(ctx, key, s.places, func(into string) (cache.Inputs, error) {
		job.Step(job.Doing)
		err := s.run(ctx, job, into)
		if errors.Is(err, cache.ErrInputsUnknown) {
			job.Step(fmt.Sprint("the design will be synthesised anew each time: ", err))
		}
		return s.inputs, err
	})
	if err != nil {
		return nil, err
	}
	return s.result(dir)
}

// foundFile tells where each file was found that Yosys asked for. Only a run can learn that.
const foundFile = "slxs.found.json"

// keep writes the outputs into the cache's folder.
func (s *reading) keep(outputs map[string][]byte, into string) error {
	for name, data := range outputs {
		if err := os.WriteFile(filepath.Join(into, name), data, 0o666); err != nil {
			return err
		}
	}
	found := map[string]string{}
	for name, origin := range s.origins {
		if alias, searched := s.aliases[origin]; searched {
			found[name] = alias
		}
	}
	data, err := json.Marshal(found)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(into, foundFile), data, 0o666)
}

func (s *reading) result(dir string) (*Result, error) {
	var found map[string]string
	data, err := os.ReadFile(filepath.Join(dir, foundFile))
	if err == nil {
		err = json.Unmarshal(data, &found)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the cached result of Yosys: %w", err)
	}
	for name, alias := range found {
		s.origins[name] = tidy(s.places.Resolver().Replace(alias))
	}
	return &Result{Dir: dir, origins: s.origins}, nil
}
