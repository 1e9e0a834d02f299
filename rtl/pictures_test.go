package rtl

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// anyValue is what a timing diagram shows in a clock in which a port means nothing.
const anyValue = "x"

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// collectLanes finds the lanes among WaveDrom's nested groups, and notes the value of each in every clock.
func collectLanes(t *testing.T, item any, lanes map[string][]string) {
	switch item := item.(type) {
	case []any:
		for _, member := range item {
			collectLanes(t, member, lanes)
		}
	case map[string]any:
		name, _ := item["name"].(string)
		wave, _ := item["wave"].(string)
		data, _ := item["data"].(string)
		if name != "" && name != "clk_i" {
			lanes[name] = expandWave(t, wave, strings.Fields(data))
		}
	}
}

func expandWave(t *testing.T, wave string, labels []string) (values []string) {
	value := anyValue
	for _, symbol := range wave {
		switch {
		case symbol == '.': // as in the clock before
		case strings.ContainsRune("01x", symbol):
			value = string(symbol)
		case strings.ContainsRune("23456789", symbol) && len(labels) > 0: // a coloured box
			value = strings.TrimPrefix(labels[0], "0")
			labels = labels[1:]
		default:
			t.Fatalf("the wave %s has a %c that is unknown or has no data", wave, symbol)
		}
		values = append(values, value)
	}
	return values
}

// simulatePorts returns the value of each of the core's ports in every clock, in hexadecimal.
func simulatePorts(t *testing.T, clocks int) map[string][]string {
	compiled := filepath.Join(t.TempDir(), "core")
	tooltest.Run(t, "", "iverilog", "-o", compiled, fmt.Sprint("-Pcore_timing_tb.CLOCKS=", clocks),
		"testdata/core_timing_tb.v", "slxs_core.v", "slxs_banks.v", "slxs_bank.v")
	ports := map[string][]string{}
	for line := range strings.Lines(tooltest.Run(t, "", "vvp", "-n", compiled)) {
		port, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		ports[port] = append(ports[port], value)
	}
	return ports
}

func TestTimingPictureMatchesTheCore(t *testing.T) {
	var picture struct{ Signal []any }
	if err := json.Unmarshal([]byte(readText(t, "../docs/images/core-timing.json")), &picture); err != nil {
		t.Fatal(err)
	}
	drawn := map[string][]string{}
	collectLanes(t, picture.Signal, drawn)
	clocks := len(drawn["busy_o"])
	simulated := simulatePorts(t, clocks)

	declaration := regexp.MustCompile(`(?m)^ +(?:input|output) .*?(\w+_[io])\b`)
	for _, match := range declaration.FindAllStringSubmatch(readText(t, "slxs_core.v"), -1) {
		port := match[1]
		if port == "clk_i" || port == "rst_i" {
			continue
		}
		if len(drawn[port]) != clocks || len(simulated[port]) != clocks {
			t.Fatalf("%s is drawn for %d clocks and simulated for %d, want %d",
				port, len(drawn[port]), len(simulated[port]), clocks)
		}
		for clock, value := range drawn[port] {
			if value != anyValue && value != simulated[port][clock] {
				t.Errorf("clock %d: %s is drawn as %s, but is %s", clock, port, value, simulated[port][clock])
			}
		}
		delete(drawn, port)
	}
	for lane := range drawn {
		t.Errorf("%s is drawn, but is no port of the core", lane)
	}
}

func TestBlockPictureShowsTheModulesOfTheSystem(t *testing.T) {
	modulesIn := func(path, pattern string) (modules []string) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(readText(t, path), -1) {
			modules = append(modules, match[1])
		}
		slices.Sort(modules)
		return modules
	}
	drawn := modulesIn("../docs/images/blocks.dot", `<b>(slxs_\w+)</b>`)
	used := modulesIn("slxs_system.v", `(?m)^ +(slxs_\w+) `)
	if len(used) == 0 || !slices.Equal(drawn, used) {
		t.Errorf("the picture shows %v, but the system holds %v", drawn, used)
	}
}
