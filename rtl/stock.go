package rtl

import (
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// released holds the fingerprints that some modules had in earlier releases. Add one when such a module changes.
var released = map[string][]string{
	"slxs_bank":    {"482911902dfd3901"},
	"slxs_system":  {"6fd04e9ddf2d79ff", "b236c8964110aade"},
	"slxs_uart_rx": {"27f2438462b87977"},
	"slxs_uart_tx": {"d883cd1870095088"},
}

// HasStock reports whether the design has the module as slxs supplies it, or as an earlier export wrote it.
// Comments and spacing do not count.
func (p *Project) HasStock(module string) bool {
	source, found := p.Sources[module+".v"]
	if path, isOwn := p.declaredIn[module]; isOwn {
		own, err := os.ReadFile(path)
		source, found = own, err == nil
	}
	if !found {
		return false
	}
	has := fingerprint(source)
	return has == fingerprint(builtIn()[module+".v"]) || slices.Contains(released[module], has)
}

var lineComment = regexp.MustCompile(`//.*`)

func fingerprint(source []byte) string {
	code := lineComment.ReplaceAllString(strings.TrimPrefix(string(source), "\ufeff"), "")
	sum := sha256.Sum256([]byte(strings.Join(strings.Fields(code), " ")))
	return fmt.Sprintf("%x", sum[:8])
}
