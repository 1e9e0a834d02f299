package profile

import (
	"slices"
	"testing"

	"slxs/assembler"
	"slxs/refsim"
)

func count(t *testing.T, source string) *Counter {
	t.Helper()
	program, err := assembler.Assemble("t.slxs", []byte("x: 0\nn: 3\n"+source), assembler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	counter := NewCounter(&program.Symbols)
	machine := refsim.New(program.Image)
	for !machine.Halted() {
		if machine.Cycles > 1000 {
			t.Fatal("the program does not halt")
		}
		e, _ := machine.Step()
		counter.Count(e.PC, e.Next)
	}
	return counter
}

func total(name string, calls, own, cycles uint64) Total {
	return Total{Name: name, Calls: calls, Own: own, Cycles: cycles}
}

func TestMacros(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   []Total
	}{
		"a built-in macro is a whole": {
			"_main: _ADD, x, n; _ADD, x, n; _SUB, x, n;",
			[]Total{total("_ADD", 2, 6, 6), total("_SUB", 1, 1, 1)},
		},
		"nested": {
			`_MACRO, _INNER; _ADD, x, n; 1, x, _zero; _END;
			_MACRO, _OUTER; _INNER; _INNER; _END;
			_main: _OUTER; _INNER;`,
			[]Total{total("_INNER", 3, 3, 12), total("_ADD", 3, 9, 9), total("_OUTER", 1, 0, 8)},
		},
		"skipped or empty": {
			"_MACRO, _EMPTY; _END; _main: _EMPTY; x, x, _zero, end; _ADD, x, n; end:",
			nil,
		},
		"a loop of its own is one call": {
			"_MACRO, _WAIT; again: _CLR, x; -1, n, _zero, again; _END; _main: _MOV, n, -3; _WAIT;",
			[]Total{total("_WAIT", 1, 4, 8), total("_CLR", 4, 4, 4), total("_MOV", 1, 1, 1)},
		},
		"a loop on $ is one call": {
			"_MACRO, _WAIT; -1, n, _zero, $; _END; _main: n, n, -3; _WAIT;",
			[]Total{total("_WAIT", 1, 4, 4)},
		},
		"the caller's loop is a call each time": {
			"_MACRO, _UP, to; x, x, x; -1, n, _zero, to; _END; _main: n, n, -3; again: _UP, again;",
			[]Total{total("_UP", 4, 8, 8)},
		},
	} {
		if got := count(t, c.source).Macros(); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestSubroutines(t *testing.T) {
	counter := count(t, `
		_MACRO, _VIA, f; _CALL, f; _END;
		_SUBROUTINE, inner; _ADD, x, n; _END;
		_SUBROUTINE, outer; _VIA, inner; _CALL, inner; _END;
		_SUBROUTINE, unused; _CLR, x; _END;
		_main: _VIA, outer; _CALL, inner;`)

	// inner is an _ADD and a return. outer is two calls and a return.
	want := []Total{total("inner", 3, 12, 12), total("outer", 1, 3, 11)}
	if got := counter.Subroutines(); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	// The _VIA in outer runs inside that of _main, and its cycles count once.
	macros := counter.Macros()
	via := macros[slices.IndexFunc(macros, func(m Total) bool { return m.Name == "_VIA" })]
	if via.Calls != 2 || via.Cycles != 12 {
		t.Errorf("got %+v, want 2 calls and 12 cycles", via)
	}
}
