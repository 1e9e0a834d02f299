package suite

import (
	"fmt"
	"path/filepath"
	"strings"

	"slxs"
	"slxs/internal/atomicfile"
)

// save writes a failure's program as a dump, under a heading that says what it shows.
func (r Regression) save(result *Result) error {
	if result.Replay == nil {
		return nil
	}
	path := filepath.Join(r.SaveDir, strings.ReplaceAll(result.Name, "/", "-")+".txt")
	rows := result.Replay.Memory().Dump(slxs.RowWords)
	content := fmt.Appendf(nil, "-- %s: %s\n%s", result.Name, result.Fault.Summary, rows)
	if err := atomicfile.Write(path, content); err != nil {
		return err
	}
	result.File = path
	return nil
}
