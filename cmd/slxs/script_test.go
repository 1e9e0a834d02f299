// Each file in testdata is a testscript script. Besides that package's commands, a script has these:
//
//	need TOOL...             skip the script if a tool is missing, or fail it under CI
//	exits CODE COMMAND...    run the command, which must exit with that code
//	! exits CODE COMMAND...  the same, but it must exit with another code
//	json CHECK...            stdout is one JSON object, and each check holds
//	! json CHECK...          stdout is one JSON object, and no check holds
//	serve FLAG...            run "slxs board serve" until the script ends, and set $PORT
//	bridge                   put a USB bridge with a queue of 32 bytes in front of $PORT, and set $PORT to it
//	clock HZ                 the same, with a line on which the board reports that clock
//	edit FILE OLD NEW        replace text that occurs exactly once
//	rerun                    stdout is the JSON of "slxs leaks", and its witness's commands give the counts it states
//
// A script that uses the simulated board says "need verilator".
//
// A check names a path, which is keys and indexes joined by dots, such as vars.block.after.0:
//
//	PATH        it is there, so "! json PATH" says that its last key is absent
//	PATH=null   it is null
//	PATH=*      it is not null
//	PATH=VALUE  it has that value: a string without its quotes, or else compact JSON
//
// A value can be compared only if it is there, so a missing key fails the last three even after "!".

package main

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/internal/testkit/tooltest"
)

// patience bounds each wait for an event. It allows for building an image on a busy machine.
const patience = 10 * time.Minute

func TestMain(m *testing.M) {
	if os.Getenv("GORACE") == "" {
		os.Setenv("GORACE", "atexit_sleep_ms=0") // or each run of slxs under -race takes a second more
	}
	testscript.Main(signalledTests{m}, map[string]func(){"slxs": main})
}

// signalledTests lets the tests signal their children even under nohup or a script's "&".
// A child inherits a signal that is ignored, but not one that is caught and dropped.
type signalledTests struct{ *testing.M }

func (m signalledTests) Run() int {
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGHUP} {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
	return m.M.Run()
}

func TestScripts(t *testing.T) {
	testscript.Run(t, scriptsIn("testdata"))
}

func scriptsIn(dir string) testscript.Params {
	return testscript.Params{
		Dir:   dir,
		Setup: setUpScript,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"need":   need,
			"exits":  exits,
			"json":   checkJSON,
			"serve":  serve,
			"bridge": bridge,
			"clock":  reportClock,
			"edit":   edit,
			"rerun":  rerunWitness,
		},
	}
}

// testKey finds a script's own test among its values.
type testKey struct{}

func testOf(ts *testscript.TestScript) testing.TB {
	return ts.Value(testKey{}).(testing.TB)
}

func setUpScript(env *testscript.Env) error {
	env.Values[testKey{}] = env.T()
	// A script has no home folder, and would otherwise build the simulated board afresh.
	if userCache, err := os.UserCacheDir(); err == nil {
		env.Setenv("SLXS_CACHE", filepath.Join(userCache, "slxs"))
	}
	for _, name := range []string{"SLXS_CACHE", "SLXS_COVERAGE"} {
		if value := os.Getenv(name); value != "" {
			env.Setenv(name, value)
		}
	}
	return nil
}

func need(ts *testscript.TestScript, negated bool, tools []string) {
	if negated || len(tools) == 0 {
		ts.Fatalf("usage: need TOOL...")
	}
	tooltest.Need(testOf(ts), tools...)
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) < 2 {
		ts.Fatalf("usage: [!] exits CODE COMMAND...")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)

	got := 0
	err = ts.Exec(args[1], args[2:]...)
	var exit *exec.ExitError
	if errors.As(err, &exit) && exit.Exited() {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if negated && got == want {
		ts.Fatalf("got exit code %d, want any other", got)
	}
	if !negated && got != want {
		ts.Fatalf("got exit code %d, want %d", got, want)
	}
}

func serve(ts *testscript.TestScript, negated bool, flags []string) {
	if negated {
		ts.Fatalf("usage: serve FLAG...")
	}
	env := []string{"SLXS_CACHE=" + ts.Getenv("SLXS_CACHE")}
	port, stop := startServedBoard(testOf(ts), ts.MkAbs("."), env, flags...)
	ts.Defer(stop)
	ts.Setenv("PORT", port)
}

func edit(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 3 {
		ts.Fatalf("usage: edit FILE OLD NEW")
	}
	file, old, replacement := args[0], args[1], args[2]
	text := ts.ReadFile(file)
	if count := strings.Count(text, old); count != 1 {
		ts.Fatalf("%s has %q %d times, want once", file, old, count)
	}
	text = strings.Replace(text, old, replacement, 1)
	ts.Check(os.WriteFile(ts.MkAbs(file), []byte(text), 0o666))
}

func BenchmarkTinyCosim(b *testing.B) {
	tooltest.Need(b, "verilator")
	tooltest.Run(b, "", "slxs", "cosim", "gcd") // fills the cache
	for b.Loop() {
		tooltest.Run(b, "", "slxs", "cosim", "gcd")
	}
}
