package suite

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"slxs/board/regress"
)

// only returns the tests whose name or group matches pattern. That must be at least one.
func only(tests []regress.Test, pattern string) ([]regress.Test, error) {
	if _, err := path.Match(pattern, ""); err != nil {
		return nil, fmt.Errorf("the tests %q: %w", pattern, err)
	}
	var chosen []regress.Test
	var groups []string
	for _, test := range tests {
		group, _, _ := strings.Cut(test.Name, "/")
		byName, _ := path.Match(pattern, test.Name)
		byGroup, _ := path.Match(pattern, group)
		if byName || byGroup {
			chosen = append(chosen, test)
		}
		if !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("no test matches %q; the groups are %s", pattern, strings.Join(groups, ", "))
	}
	return chosen, nil
}
