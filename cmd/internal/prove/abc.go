package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs/internal/tool"
)

// abcNames are those under which ABC is installed: with Yosys, by Debian, and by its makers.
var abcNames = []string{"yosys-abc", "berkeley-abc", "abc"}

// ErrNoABC means that the solver is not installed.
var ErrNoABC = errors.New("ABC, the solver, is not on the PATH as " + strings.Join(abcNames, ", "))

func findABC() (string, error) {
	for _, name := range abcNames {
		if tool.Need(name) == nil {
			return name, nil
		}
	}
	return "", ErrNoABC
}

// A solver asks ABC about a circuit with one output, which should never be high.
type solver struct {
	name   string
	inputs int
}

const (
	// tidy keeps what the circuit does from power-up, and the order of its inputs.
	tidy      = "read_aiger problem.aig; scleanup; strash; dc2; "
	traceFile = "trace.aiw"
)

var (
	reachedLine  = regexp.MustCompile(`^\s*(\d+) \+ :`)
	assertedLine = regexp.MustCompile(`was asserted in frame (\d+)`)
	stepsLine    = regexp.MustCompile(`Completed (\d+) iterations`)
)

// A trace is the circuit's inputs in each clock from power-up, as digits.
type trace []string

// search looks for a trace that raises the output, in the clocks from first up to end. An end of 0 means no end.
// It returns nil if there is none. cleared hears how many clocks are known to be free of one.
func (s solver) search(ctx context.Context, problem []byte, first, end int, cleared func(int)) (trace, error) {
	dir, err := tool.Workspace(map[string][]byte{"problem.aig": problem})
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	script := fmt.Sprintf("%sbmc3 -v -S %d -F %d; write_cex -a %s", tidy, first, end, traceFile)
	reached := 0
	output, err := s.run(ctx, dir, script, func(line string) {
		// The clock of a fault gets such a line too, so it vouches only for those before it.
		if clock, found := numberIn(reachedLine, line); found {
			reached = clock
			cleared(clock)
		}
	})
	if err != nil {
		return nil, err
	}
	if last, found := numberIn(assertedLine, output); found {
		return s.readTrace(filepath.Join(dir, traceFile), last+1)
	}
	if strings.Contains(output, "No output asserted") && reached == end-1 {
		return nil, nil
	}
	return nil, s.unexpected(output)
}

func (s solver) readTrace(path string, clocks int) (trace, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s found a fault, and did not write it: %w", s.name, err)
	}
	digits, _, _ := strings.Cut(string(data), "#")
	lines := strings.Fields(digits) // the registers come first
	if len(lines) != 1+clocks || slices.ContainsFunc(lines[1:], func(l string) bool { return len(l) != s.inputs }) {
		return nil, fmt.Errorf("%s wrote a trace that does not fit the circuit", s.name)
	}
	return lines[1:], nil
}

// induct returns a number of clocks after which the output stays low if it has been low so long, from any state.
// It returns 0 if there is none up to most.
func (s solver) induct(ctx context.Context, problem []byte, most int) (int, error) {
	dir, err := tool.Workspace(map[string][]byte{"problem.aig": problem})
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	output, err := s.run(ctx, dir, fmt.Sprintf("%sind -v -F %d", tidy, most), func(string) {})
	steps, counted := numberIn(stepsLine, output)
	switch {
	case err != nil:
		return 0, err
	case counted && strings.Contains(output, "Networks are equivalent"):
		return steps, nil
	case strings.Contains(output, "Networks are UNDECIDED"), strings.Contains(output, "Networks are NOT EQUIVALENT"):
		return 0, nil
	}
	return 0, s.unexpected(output)
}

// run returns all that ABC printed. hear gets each line as it comes.
func (s solver) run(ctx context.Context, dir, script string, hear func(line string)) (string, error) {
	const withoutUsersSettings = "-s"
	output := &lineWriter{hear: hear}
	err := tool.Stream(ctx, output, dir, s.name, withoutUsersSettings, "-c", script)
	if err != nil {
		err = fmt.Errorf("%w (%w)", s.unexpected(output.all.String()), err)
	}
	return output.all.String(), cmp.Or(ctx.Err(), err)
}

type lineWriter struct {
	hear  func(line string)
	all   strings.Builder
	heard int // bytes
}

func (w *lineWriter) Write(data []byte) (int, error) {
	w.all.Write(data)
	for {
		line, _, isWhole := strings.Cut(w.all.String()[w.heard:], "\n")
		if !isWhole {
			return len(data), nil
		}
		w.heard += len(line) + 1
		w.hear(line)
	}
}

func (s solver) unexpected(output string) error {
	const shown = 5
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return fmt.Errorf("%s gave no answer:\n%s", s.name, tool.FirstLines(lines[max(len(lines), shown)-shown:], shown))
}

func numberIn(pattern *regexp.Regexp, text string) (int, bool) {
	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	number, err := strconv.Atoi(match[1])
	return number, err == nil
}
