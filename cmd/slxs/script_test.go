package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/internal/tool/tooltest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"slxs": main})
}

func TestScripts(t *testing.T) {
	tooltest.Need(t, "verilator")
	userCache, _ := os.UserCacheDir()
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SLXS_CACHE", filepath.Join(userCache, "slxs"))
			for _, name := range []string{"SLXS_CACHE", "SLXS_COVERAGE"} {
				if value := os.Getenv(name); value != "" {
					env.Setenv(name, value)
				}
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "json": jsonHas, "serve": serve, "edit": edit},
	})
}

// exits CODE COMMAND... checks the exact exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if exit, err := (*exec.ExitError)(nil), ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d", code)
	}
}

// json PATH=VALUE... checks that stdout is one JSON object with those values. A path is keys and indexes joined by dots.
func jsonHas(ts *testscript.TestScript, _ bool, args []string) {
	var root map[string]any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &root))
	for _, arg := range args {
		path, want, _ := strings.Cut(arg, "=")
		var value any = root
		for key := range strings.SplitSeq(path, ".") {
			if index, err := strconv.Atoi(key); err == nil {
				value = value.([]any)[index]
			} else {
				value = value.(map[string]any)[key]
			}
		}
		got, _ := json.Marshal(value)
		if want == "*" && value == nil || want != "*" && strings.Trim(string(got), `"`) != want {
			ts.Fatalf("%s is %s", path, got)
		}
	}
}

// serve FLAG... runs "slxs board serve" until the script ends, and sets $PORT.
func serve(ts *testscript.TestScript, _ bool, args []string) {
	server := exec.Command("slxs", append([]string{"board", "serve"}, args...)...)
	server.Dir, server.Env = ts.MkAbs("."), append(os.Environ(), "SLXS_CACHE="+ts.Getenv("SLXS_CACHE"))
	out, err := server.StdoutPipe()
	ts.Check(err)
	ts.Check(server.Start())
	ts.Defer(func() {
		server.Process.Signal(os.Interrupt)
		if err := server.Wait(); err != nil {
			panic(fmt.Sprint("board serve after Ctrl-C: ", err))
		}
	})
	port, err := bufio.NewReader(out).ReadString('\n')
	ts.Check(err)
	ts.Setenv("PORT", strings.TrimSpace(port))
}

// edit FILE OLD NEW replaces text that occurs exactly once.
func edit(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if n := strings.Count(text, args[1]); n != 1 {
		ts.Fatalf("it occurs %d times", n)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o666))
}

func BenchmarkTinyCosim(b *testing.B) {
	tooltest.Run(b, "", "slxs", "cosim", "gcd")
	for b.Loop() {
		tooltest.Run(b, "", "slxs", "cosim", "gcd")
	}
}
