package main

import (
	"fmt"
	"os"

	"slxs/internal/atomicfile"
)

// refuseOverwrite keeps an output from replacing the input that it is made from.
func refuseOverwrite(output, input string) error {
	out, outErr := os.Stat(output)
	in, inErr := os.Stat(input)
	if outErr == nil && inErr == nil && out.Mode().IsRegular() && os.SameFile(out, in) {
		return fmt.Errorf("writing %s would replace the input; choose another name", output)
	}
	return nil
}

func isStdout(path string) bool { return path == "-" || path == "/dev/stdout" }

// writeOutput writes a file that a flag names. "-" is stdout.
func (con *console) writeOutput(path string, data []byte) error {
	if isStdout(path) {
		if con.json {
			return &exitError{exitBadInput, fmt.Errorf("--json needs stdout to itself; name a file instead of %s", path)}
		}
		con.write(data)
		return nil
	}
	if err := atomicfile.Write(path, data); err != nil {
		return &exitError{exitBadInput, err}
	}
	return nil
}
