package original

import (
	"os"
	"testing"

	"slxs/internal/testkit/manual"
)

func TestEveryFlagIsDocumented(t *testing.T) {
	var names []string
	for _, o := range options {
		if o.letter != 0 {
			names = append(names, "-"+string(o.letter))
		}
		if o.long != "" {
			names = append(names, "--"+o.long)
		}
	}
	page, err := manual.Read(os.DirFS("../../../.."), "docs/reference/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	if err := page.Check("The 2016 flags", names); err != nil {
		t.Errorf("docs/reference/commands.md:\n%v", err)
	}
}
