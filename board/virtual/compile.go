package virtual

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

func verilatorVersion(ctx context.Context) (string, error) {
	if err := tool.Need("verilator"); err != nil {
		return "", err
	}
	version, err := tool.Run(ctx, "", "verilator", "--version")
	if err != nil {
		return "", err
	}
	_, rest, _ := strings.Cut(version, "Verilator ")
	number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	if found, err := strconv.ParseFloat(number, 64); err == nil && found < oldestVerilator {
		return "", fmt.Errorf("the simulated board needs Verilator %v or later, and this is %s; "+
			"Debian 12, Ubuntu 24.04 and Homebrew have one, or see https://verilator.org/guide/latest/install.html",
			oldestVerilator, number)
	}
	return version, tool.Need("make", "c++")
}

// verilatorIdentity changes with the installation. The command is a script, which finds the program beside
// itself or by these variables.
func verilatorIdentity() string {
	root := os.Getenv("VERILATOR_ROOT")
	program := cmp.Or(os.Getenv("VERILATOR_BIN"), "verilator_bin")
	script, _ := exec.LookPath("verilator") // if it is missing, the build says so
	script, _ = filepath.EvalSymlinks(script)
	return os.Getenv("VERILATOR_TEST_FLAGS") + tool.Identity("verilator", program,
		filepath.Join(filepath.Dir(script), program), filepath.Join(root, "bin", program), filepath.Join(root, program))
}

// compile turns the project into a model's executable, in the folder into. It returns what the model depends on.
func compile(
	ctx context.Context, into string, project *rtl.Project, version string, flags, design []string,
) (inputs cache.Inputs, err error) {
	work, warnings, err := verilated(ctx, project, slices.Concat(flags, design), reading{})
	if err != nil {
		return inputs, err
	}
	defer os.RemoveAll(work.dir)
	libraryKey := cache.Key("verilator", nil, slices.Concat(flags, []string{version, runtime.GOOS, runtime.GOARCH})...)
	if err := work.makeWithCachedLibrary(ctx, libraryKey); err != nil {
		return inputs, err
	}
	if err := copyFiles(work.objectDir, executable, into, writeExecutable); err != nil {
		return inputs, err
	}
	if slices.Contains(flags, "--trace") {
		if err := work.listUntraced(ctx, slices.Concat(flags, design), into); err != nil {
			return inputs, err
		}
	}
	if slices.Contains(design, "slxs_system") && !work.hasGarbage() { // a netlist has the SPRAM's own model
		warnings = noGarbage + "\n" + warnings
	}
	paths, inputsErr := work.inputs()
	if errors.Is(inputsErr, cache.ErrInputsUnknown) {
		warnings = fmt.Sprintf("the simulated board will be built anew each time: %v\n%s", inputsErr, warnings)
	}
	if err := os.WriteFile(filepath.Join(into, warningsFile), []byte(warnings), 0o666); err != nil {
		return inputs, err
	}
	return cache.Inputs{Paths: paths, Pinned: work.pinned}, inputsErr
}

// verilated returns a workspace with the model's C++, and the warnings that matter. Where a try shows that the design
// needs another reading, it starts again.
func verilated(ctx context.Context, project *rtl.Project, flags []string, how reading) (*workspace, string, error) {
	work, err := newWorkspace(project, how)
	if err != nil {
		return nil, "", err
	}
	output, err := work.verilate(ctx, flags)
	mustPin := !how.pinned && work.seesOwnPaths()
	if err == nil && !mustPin {
		return work, work.warnings(output), nil
	}
	os.RemoveAll(work.dir)
	if mustPin {
		how.pinned = true
		return verilated(ctx, project, flags, how)
	}
	return work.tryAnotherReading(ctx, flags, output, err)
}

func (w *workspace) arguments(flags []string) []string {
	// Without --no-MMD, make would read the name of every included file.
	return slices.Concat(flags, warningFlags, w.projectArguments(), w.readingArguments(), []string{"--no-MMD"})
}

// verilate writes the model's C++, and returns what Verilator printed.
func (w *workspace) verilate(ctx context.Context, flags []string) (string, error) {
	args := w.arguments(flags)
	if err := w.makeLinks(); err != nil {
		return "", err
	}
	output, err := tool.Run(ctx, w.dir, "verilator", args...)
	if err != nil {
		return output, w.failure("verilator", output, err)
	}
	return output, w.renameInModel()
}

// makeWithCachedLibrary builds the C++. Verilator's own library takes most of
// the time to compile, and is the same for every design, so the first build saves it.
func (w *workspace) makeWithCachedLibrary(ctx context.Context, libraryKey string) error {
	const library = "verilated*.o"
	built := false
	libraryDir, err := cache.Dir(ctx, libraryKey, func(dir string) error {
		built = true
		if err := w.runMake(ctx); err != nil {
			return err
		}
		return copyFiles(w.objectDir, library, dir, writeExecutable)
	})
	if err != nil || built {
		return err
	}
	if err := copyFiles(libraryDir, library, w.objectDir, tool.WriteFile); err != nil {
		return err
	}
	return w.runMake(ctx)
}

func (w *workspace) runMake(ctx context.Context) error {
	jobs := strconv.Itoa(runtime.NumCPU())
	output, err := tool.Run(ctx, w.objectDir, "make", "-s", "-j", jobs, "-f", executable+".mk", "OPT_FAST=-O2")
	return w.failure("make", output, err)
}

func copyFiles(from, pattern, to string, write func(path string, data []byte) error) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if matches, _ := filepath.Match(pattern, entry.Name()); !matches {
			continue
		}
		data, err := os.ReadFile(filepath.Join(from, entry.Name()))
		if err != nil {
			return err
		}
		if err := write(filepath.Join(to, entry.Name()), data); err != nil {
			return err
		}
	}
	return nil
}

// writeExecutable lets no child start meanwhile. One would hold the file open until its exec, and Linux refuses
// to run a file that is open for writing.
func writeExecutable(path string, data []byte) error {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(path, data, 0o777)
}

var cppExtensions = []string{".c", ".cc", ".cpp", ".cxx"}

func isCpp(path string) bool { return slices.Contains(cppExtensions, filepath.Ext(path)) }

// searchDirs returns the folders in which Verilator looks, in order. It has one list for includes and modules.
func (w *workspace) searchDirs() []string {
	var dirs []string
	for _, dir := range slices.Concat(w.project.IncludeDirs, w.project.LibraryDirs) {
		dirs = append(dirs, w.toolPath(dir))
	}
	return append(dirs, w.sourceDir)
}

// projectArguments names the project to Verilator. Each path is absolute, so that none is searched for.
func (w *workspace) projectArguments() []string {
	var files []string
	settings := listOptions(w.project)
	for _, define := range w.project.Defines {
		settings = append(settings, "-D"+define)
	}
	for _, dir := range w.searchDirs() {
		settings = append(settings, "-I"+dir)
	}
	for _, extension := range w.project.LibraryExtensions {
		settings = append(settings, "+libext+"+extension)
	}
	for _, path := range w.project.LibraryFiles {
		settings = append(settings, "-v", w.toolPath(path))
	}
	for _, dir := range w.headerDirs() {
		settings = append(settings, "-CFLAGS", "-iquote"+w.toolPath(dir))
	}
	for _, path := range w.project.Files {
		if filepath.Ext(path) == ".vlt" {
			// A configuration file acts only on what is read after it.
			settings = append(settings, w.toolPath(path))
		} else {
			files = append(files, w.toolPath(path))
		}
	}
	for _, name := range append(w.project.Sources.Design(), harnessFile) {
		files = append(files, w.sourceDir+"/"+name)
	}
	return append(settings, files...)
}

// listOptions returns what the project's list asks of Verilator. They follow our own options, and so override them.
func listOptions(p *rtl.Project) []string {
	options := slices.Clone(p.VerilatorOptions)
	for _, extension := range slices.Sorted(maps.Keys(p.Languages)) {
		language := p.Languages[extension]
		if extension == "" {
			options = append(options, "--default-language", language)
		} else {
			options = append(options, "+"+language+"ext+"+strings.TrimPrefix(extension, "."))
		}
	}
	return options
}

// headerDirs returns the folders of the project's C++, which the compiler may see only as a copy or a link.
func (w *workspace) headerDirs() []string {
	var dirs []string
	if w.project.Root != "" {
		dirs = append(dirs, filepath.Join(w.project.Root, filepath.Dir(harnessFile)))
	}
	for _, path := range w.project.Files {
		if isCpp(path) {
			dirs = append(dirs, filepath.Dir(path))
		}
	}
	return dirs
}
