package report

import (
	"strings"
	"testing"
)

func TestLineRanges(t *testing.T) {
	if got := lineRanges([]int{1, 4, 5, 6, 9, 10}); got != "1, 4-6, 9-10" {
		t.Errorf("got %q", got)
	}
	var odd []int
	for i := range rangesShown + 3 {
		odd = append(odd, 2*i+1)
	}
	if got := lineRanges(odd); !strings.HasSuffix(got, ", 79, and 3 more") {
		t.Errorf("got %q", got)
	}
}
