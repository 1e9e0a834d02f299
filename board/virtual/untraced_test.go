package virtual

import (
	"slices"
	"testing"
)

func TestLargeVariablesAreNamed(t *testing.T) {
	const header = `
    VlWide<6251>/*200000:0*/ slxs_system__DOT__core__DOT__packed;
    VlWide<4096>/*131071:0*/ slxs_system__DOT__core__DOT__fits;
    VlUnpacked<CData/*7:0*/, 4095> slxs_system__DOT__core__DOT__cache;
    VlUnpacked<VlUnpacked<CData/*7:0*/, 64>, 64> slxs_system__DOT__way__BRA__1__KET____DOT__square;
    VlUnpacked<CData/*0:0*/, 8192> __Vm_traceActivity;
`
	got, want := largeVariables("__024root", header), []string{"core.packed", "way[1].square"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
