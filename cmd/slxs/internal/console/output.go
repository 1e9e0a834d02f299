package console

import (
	"bytes"
	"fmt"
	"io"

	"slxs/cmd/internal/failure"
	"slxs/internal/atomicfile"
)

// ReserveStdout leaves stdout to a file, and sends the text of the result to stderr.
func (c *Console) ReserveStdout() {
	c.results = c.stderr
	c.colour = takesColour(c.stderr.file)
}

// WriteOutput writes a file that a flag names.
func (c *Console) WriteOutput(path string, data []byte) error {
	return c.CopyOutput(path, bytes.NewReader(data))
}

// CopyOutput is WriteOutput for content that may not fit in memory.
func (c *Console) CopyOutput(path string, content io.Reader) error {
	c.progress.clear()
	if !atomicfile.IsStdout(path) {
		return failure.BadInput.Of(atomicfile.Copy(path, content))
	}
	if _, err := io.Copy(c.stdout, content); err != nil {
		return failure.BadInput.Of(fmt.Errorf("cannot write the result: %w", err))
	}
	return nil
}
