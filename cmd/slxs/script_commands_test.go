package main

import (
	"encoding/json"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"slxs/internal/testkit/tooltest"
)

// A recorder stands in for a script's test, and keeps the verdict to itself.
type recorder struct {
	testing.TB
	verdict string
	log     strings.Builder
}

func (r *recorder) Parallel()         {}
func (r *recorder) Verbose() bool     { return false }
func (r *recorder) Log(args ...any)   { fmt.Fprintln(&r.log, args...) }
func (r *recorder) FailNow()          { r.end("fail") }
func (r *recorder) Fatal(args ...any) { r.end("fail", args...) }
func (r *recorder) Skip(args ...any)  { r.end("skip", args...) }

func (r *recorder) end(verdict string, args ...any) {
	r.Log(args...)
	r.verdict = verdict
	runtime.Goexit()
}

func (r *recorder) Run(_ string, script func(testscript.T)) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		script(r)
		r.verdict = "pass"
	}()
	<-done
}

// expectVerdict runs a line of script, with some JSON as the last output.
func expectVerdict(t *testing.T, line, verdict, message string) {
	t.Helper()
	const object = `{"n":1,"none":null,"word":"null","list":[7,{"a":"<b>"}],"big":9007199254740993}`
	script := "exec cat object\n" + line + "\n-- object --\n" + object + "\n"
	dir := tooltest.Workspace(t, map[string][]byte{"case.txtar": []byte(script)})
	r := &recorder{TB: t}
	testscript.RunT(r, scriptsIn(dir))
	if r.verdict != verdict || !strings.Contains(r.log.String(), message) {
		t.Errorf("%s: want %s with %q, got %s with:\n%s", line, verdict, message, r.verdict, &r.log)
	}
}

func TestScriptCommandsPass(t *testing.T) {
	tooltest.Need(t, "cat")
	for _, line := range []string{
		"json n=1 n=* n none none=null list.0=7 list.1.a=<b> big=9007199254740993",
		"! json gone list.2 list.1.b n=2 n=null none=* word=null big=9007199254740992",
		"exits 2 slxs nonsense",
		"! exits 0 slxs nonsense",
		"need cat",
	} {
		expectVerdict(t, line, "pass", "")
	}
}

func TestScriptCommandsCanFail(t *testing.T) {
	tooltest.Need(t, "cat")
	for line, message := range map[string]string{
		"json n=2":                    "n is 1, want 2",
		"json gone=null":              "gone is absent",
		"json gone":                   "gone is absent, want it there",
		"json none=*":                 "none is null, want *",
		"json list.2=7":               "list.2 is absent",
		"json list.-1=7":              "want an index",
		"json list.a=7":               "want an index",
		"json n.a=1":                  "got 1, want an object or array",
		"json":                        "usage",
		"! json none":                 "none is null, want it absent",
		"! json n=2 n=1":              "n is 1, want anything but 1",
		"! json gone=1":               "gone is absent",
		"! json gone.a":               `"gone" is absent`,
		"exec slxs -h\n! json n":      "want one JSON object",
		"exits 0 slxs nonsense":       "got exit code 2, want 0",
		"exits 2 slxs examples":       "got exit code 0, want 2",
		"! exits 2 slxs nonsense":     "got exit code 2, want any other",
		"! exits 0 no-such-tool":      "not found",
		"edit object null nothing":    "2 times, want once",
		"! edit object list anything": "usage",
	} {
		expectVerdict(t, line, "fail", message)
	}
}

func TestNeedSkipsExceptUnderCI(t *testing.T) {
	tooltest.Need(t, "cat")
	t.Setenv("CI", "")
	expectVerdict(t, "need cat no-such-tool", "skip", "not on the PATH")
	t.Setenv("CI", "true")
	expectVerdict(t, "need cat no-such-tool", "fail", "not on the PATH")
}

// rerunWitness is the scripts' rerun command, which script_test.go describes. It pastes each command into a shell.
func rerunWitness(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) > 0 {
		ts.Fatalf("usage: rerun")
	}
	tooltest.Need(testOf(ts), "sh")
	type ending struct {
		Cycles uint64
		Halted bool
	}
	var report struct {
		Witness struct {
			Runs []struct {
				Command string
				ending
			}
		}
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &report))
	if len(report.Witness.Runs) != 2 {
		ts.Fatalf("got %d runs in the witness, want 2", len(report.Witness.Runs))
	}
	for _, run := range report.Witness.Runs {
		err := ts.Exec("sh", "-c", run.Command+" --json")
		if run.Halted {
			ts.Check(err)
		}
		var got ending
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &got))
		if got != run.ending {
			ts.Fatalf("%s: got %+v, want %+v", run.Command, got, run.ending)
		}
	}
}
