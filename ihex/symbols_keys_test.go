package ihex

import (
	"os"
	"testing"

	"slxs/internal/testkit/manual"
)

func TestEveryKeyOfTheSymbolsIsDocumented(t *testing.T) {
	page, err := manual.Read(os.DirFS(".."), "docs/files.md")
	if err != nil {
		t.Fatal(err)
	}
	if err := page.Check("Symbols", manual.ShapeOf(symbolsFile{}).Keys); err != nil {
		t.Errorf("docs/files.md:\n%v", err)
	}
}
