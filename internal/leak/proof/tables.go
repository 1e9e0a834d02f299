package proof

import (
	"sort"

	"slxs"
)

// A table is a list, or the free memory after the program.
type table struct {
	first slxs.Addr
	count int
}

// tables are in order of address.
type tables []table

func findTables(program *slxs.Program) tables {
	var found tables
	for _, symbol := range program.Names {
		if first, count := symbol.Words(); symbol.Kind == slxs.List && count > 0 {
			found = append(found, table{first, count})
		}
	}
	if size := len(program.Image); size < slxs.MemoryWords {
		found = append(found, table{slxs.Addr(size), slxs.MemoryWords - size})
	}
	return found
}

// around returns the table that holds addr, or else that word alone.
func (all tables) around(addr slxs.Addr) (first slxs.Addr, count int) {
	i := sort.Search(len(all), func(i int) bool { return all[i].first > addr }) - 1
	if i < 0 || int(addr-all[i].first) >= all[i].count {
		return addr, 1
	}
	return all[i].first, all[i].count
}
