package main

import (
	"strings"
	"testing"

	"slxs/internal/testkit/tooltest"
)

// Each example runs in an empty folder. The simulated board, holding gcd, stands in for the one on a port.
func TestExamplesInTheHelpWork(t *testing.T) {
	t.Parallel()
	notRun := map[string]string{
		"bitstream":   "needs hardware",
		"board serve": "takes a fixed TCP port, and never ends",
		"completion":  "is run by TestTabInEachShell",
	}
	port := serveOnTCP(t)
	for name, command := range everyCommand() {
		if notRun[name] != "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			script := exampleOf(command)
			if strings.Contains(script, "/dev/ttyUSB1") {
				script = "slxs flash gcd --port /dev/ttyUSB1\n" + script
			}
			script = strings.ReplaceAll(script, "/dev/ttyUSB1", port)
			tooltest.Run(t, t.TempDir(), "sh", "-ec", script)
		})
	}
}
