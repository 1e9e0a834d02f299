package assembler

import (
	"slxs"
	"slxs/assembler/internal/exact"
	"slxs/assembler/internal/quoted"
	"slxs/internal/text"
)

const maxElements = slxs.MemoryWords // of a list, a table or a string

// A table is a row of numbers that takes no memory.
type table struct {
	elements []value // fewer than length while they are being computed
	length   int
	hasLate  bool
}

func (t *table) isComplete() bool { return len(t.elements) == t.length }

func (a *assembly) evaluateString(f *frame, o *operand) value {
	if !a.spend(f, o.pos, len(o.text)) {
		return value{}
	}
	decoded, err := quoted.Decode(o.text)
	if err != nil {
		a.fail(f, o.pos, "this string has a wrong escape").Fix("%v", err)
		return value{}
	}
	return a.tableOfBytes(f, o, decoded)
}

func (a *assembly) tableOfBytes(f *frame, o *operand, data []byte) value {
	return a.buildTable(f, o, len(data), new(value), func(i int) value { return known(exact.Of(int(data[i]))) })
}

func (a *assembly) evaluateList(f *frame, o *operand, growing *value) value {
	return a.buildTable(f, o, len(o.parts), growing, func(i int) value { return a.evaluateNumber(f, &o.parts[i]) })
}

// computeTable evaluates "_TABLE, length, i, element;".
func (a *assembly) computeTable(f *frame, o *operand, growing *value) value {
	length, ok := a.evaluateWithin(f, &o.parts[0], 1, maxElements)
	if !ok {
		return value{}
	}
	inner := &frame{scope: f.scope, outer: f, names: o.parts[1:2], values: make([]value, 1)}
	inner.use, inner.caller = f.use, f.caller
	return a.buildTable(f, o, length, growing, func(i int) value {
		inner.values[0] = known(exact.Of(i))
		return a.evaluateNumber(inner, &o.parts[2])
	})
}

// buildTable collects the elements in order. Meanwhile, growing holds those that are done.
func (a *assembly) buildTable(f *frame, o *operand, length int, growing *value, element func(int) value) value {
	const workToStore = 2
	if length > maxElements {
		a.fail(f, o.pos, "this table is longer than the limit of %d elements", maxElements)
		a.gaveUp = true
	}
	if !a.spend(f, o.pos, workToStore*length) {
		return value{}
	}
	t := &table{length: length, elements: make([]value, 0, length)}
	*growing = value{kind: tableValue, table: t}
	for i := range length {
		v := element(i)
		if v.kind == brokenValue {
			return v
		}
		t.hasLate = t.hasLate || v.kind == lateValue
		t.elements = append(t.elements, v)
	}
	return *growing
}

// index applies the index of o, if it has one, to v, which is what its name stands for.
func (a *assembly) index(f *frame, o *operand, v value) value {
	switch {
	case o.parts == nil || v.kind == brokenValue || v.kind == lateValue:
		return v
	case v.kind == numberValue:
		a.fail(f, o.pos, "%s is one number, so it takes no index", o.text)
		return value{}
	case !a.hasOneIndex(f, o):
		return value{}
	}
	index := a.evaluateNumber(f, &o.parts[0])
	if index.kind != numberValue {
		return index
	}
	i, ok := index.number.Within(0, v.table.length-1)
	if !ok {
		elements := text.Count(v.table.length, "element")
		a.fail(f, o.pos, "index %s is outside %s, which has %s", index.number, o.text, elements)
		return value{}
	}
	if i >= len(v.table.elements) {
		a.fail(f, o.pos, "%s(%d) is not worked out yet", o.text, i).Fix("an element can use only those before it")
		return value{}
	}
	return v.table.elements[i].alsoFrom(v.from).alsoFrom(index.from)
}

func (a *assembly) hasOneIndex(f *frame, o *operand) bool {
	if len(o.parts) > 1 {
		a.fail(f, o.parts[1].pos, "%s takes one index", o.text)
	}
	return len(o.parts) == 1
}

// evaluateBinary evaluates `_BINARY, "file", offset, length;`.
func (a *assembly) evaluateBinary(f *frame, o *operand) value {
	file, bounds := &o.parts[0], o.parts[1:]
	data, err := a.readBinary(file)
	if err != nil {
		a.fail(f, file.pos, "%v", err)
		a.gaveUp = true
		return value{}
	}
	if len(data) == 0 {
		a.fail(f, file.pos, "%s is empty, and a list needs an element", file.text)
		return value{}
	}
	if len(bounds) > 0 {
		offset, ok := a.evaluateWithin(f, &bounds[0], 0, len(data)-1)
		if !ok {
			return value{}
		}
		data = data[offset:]
	}
	if len(bounds) > 1 {
		length, ok := a.evaluateWithin(f, &bounds[1], 1, len(data))
		if !ok {
			return value{}
		}
		data = data[:length]
	}
	return a.tableOfBytes(f, file, data)
}

// readBinary reads each file once.
func (a *assembly) readBinary(file *operand) ([]byte, error) {
	name := a.includedPath(file.pos.File.Name, file.text)
	if data, ok := a.binaries[name]; ok {
		return data, nil
	}
	data, err := a.readAsSource(name)
	if err != nil {
		return nil, err
	}
	if a.binaries == nil {
		a.binaries = map[string][]byte{}
	}
	a.binaries[name] = data
	a.result.Included = append(a.result.Included, name)
	return data, nil
}
