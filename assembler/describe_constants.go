package assembler

import (
	"cmp"
	"slices"

	"slxs"
)

// These keep the symbols small.
const (
	longestDescribedTable = 1024
	mostDescribedDigits   = 1 << 22
)

// describeConstants lists the constants of the program and of its subroutines.
func (a *assembly) describeConstants() (described []slxs.Constant) {
	type named struct {
		name     string
		constant *constant
	}
	var all []named
	for name, r := range a.globals.names {
		all = append(all, named{name, r.constant})
	}
	for _, sub := range a.subroutines {
		for name, r := range sub.scope.names {
			all = append(all, named{sub.qualify(name), r.constant})
		}
	}
	all = slices.DeleteFunc(all, func(n named) bool { return n.constant == nil })
	slices.SortFunc(all, func(x, y named) int { return cmp.Compare(x.name, y.name) })

	digits := 0
	for _, n := range all {
		record := slxs.Constant{Name: n.name}
		if len(n.constant.parameters) == 0 && digits < mostDescribedDigits {
			v := a.valueOf(&frame{scope: n.constant.scope}, n.constant.pos, n.constant)
			record.Values, record.Table = v.decimals(), v.kind == tableValue
		}
		for _, written := range record.Values {
			digits += len(written)
		}
		described = append(described, record)
	}
	return described
}

// decimals returns nil for a value that is unknown, or too long.
func (v value) decimals() (all []string) {
	if v.kind == numberValue {
		return []string{v.number.String()}
	}
	if v.kind != tableValue || v.waitsForLayout() || v.table.length > longestDescribedTable {
		return nil
	}
	for _, element := range v.table.elements {
		all = append(all, element.number.String())
	}
	return all
}
