package virtual

import (
	"reflect"
	"strings"
	"testing"

	"slxs/rtl"
)

func TestCoverageAddsInstancesAndBoards(t *testing.T) {
	counts := strings.NewReplacer("|", "\x01", "=", "\x02").Replace(`# SystemC::Coverage-3
C '|f=/alias/caf%FFFFFFC3%A9 100%25.v|l=4|n=3|page=v_line/a|o=block|S=4-5,9|h=one' 2
C '|f=/alias/caf%FFFFFFC3%A9 100%25.v|l=4|n=3|page=v_line/a__W8|o=block|S=4-5,9|h=two' 3
C '|f=/alias/caf%FFFFFFC3%A9 100%25.v|l=6|n=6|page=v_branch/a|o=else|h=one' 0
C '|f=<built-in>/slxs_bank.v|l=7|n=1|page=v_line/b|o=if|S=7|h=three' 0
C '|f=/usr/share/verilated_std.sv|l=7|n=1|page=v_line/c|o=block|S=7|h=std' 0
`)
	var c Coverage
	cut := counts[:len(counts)-9]
	for _, file := range []string{counts, "", counts, cut} {
		c.add([]byte(file), strings.NewReplacer("/alias", "/project"))
	}
	want := []Block{
		{Path: "/project/café 100%.v", Lines: []int{4, 5, 9}, Count: 10},
		{Path: "slxs_bank.v", BuiltIn: true, Lines: []int{7}},
	}
	if got := c.Blocks(); !reflect.DeepEqual(got, want) || c.Lost() != 2 {
		t.Errorf("got %v with %d lost, want %v with 2", got, c.Lost(), want)
	}
}

func TestAnOldHarnessIsKnownToCountThePowerUp(t *testing.T) {
	current, _ := chooseDesign(Options{})
	old, _ := chooseDesign(Options{Sources: rtl.Sources{harnessFile: []byte("int main() {}")}})
	if countsPowerUp(current) || !countsPowerUp(old) {
		t.Errorf("got %v for the built-in harness and %v for another, want a warning only of the other",
			countsPowerUp(current), countsPowerUp(old))
	}
}
