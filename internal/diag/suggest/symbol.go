package suggest

import (
	"slices"
	"strings"
)

// Symbol is Closest for the names of a program. It prefers that of a subroutine's own, as "double.x" for "x".
func Symbol(name string, candidates []string) string {
	for _, candidate := range candidates {
		if strings.HasSuffix(candidate, "."+name) {
			return candidate
		}
	}
	return Closest(name, slices.Values(candidates))
}
