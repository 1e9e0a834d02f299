package regress

import (
	"fmt"
	"slices"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/internal/testkit/plant"
	"slxs/refsim"
)

func TestMarchInvertsEveryWordBothWaysInBothOrders(t *testing.T) {
	m := refsim.New(imageOf(t, named(t, "memory/march")))
	var visited []slxs.Addr
	for !m.Halted() {
		e := m.Peek()
		m.Step()
		if e.MemC == slxs.WordMask && e.MemA == 0 && m.Mem[e.B] == e.MemB^slxs.WordMask {
			visited = append(visited, e.B)
		}
	}
	var want []slxs.Addr
	for _, span := range [][2]int{{marchWords, slxs.MemoryWords}, {0, secondMarch}} {
		var up []slxs.Addr
		for addr := span[0]; addr < span[1]; addr++ {
			up = append(up, slxs.Addr(addr))
		}
		down := slices.Clone(up)
		slices.Reverse(down)
		want = slices.Concat(want, up, up, down, down, up, down)
	}
	if !slices.Equal(visited, want) {
		t.Errorf("got %d inversions, want %d in the order of a march", len(visited), len(want))
	}
}

// When a bit of one row turns to a value, a bit of the victim's row is forced.
var coupling = plant.Edit{File: "slxs_bank.v", Old: "  assign word_o", New: `
  reg [13:0] aggressor, victim;
  reg [4:0] place, hit;
  reg turns_to, forced, coupled;
  initial coupled = $value$plusargs("aggressor=%d", aggressor) && $value$plusargs("victim=%d", victim)
      && $value$plusargs("place=%d", place) && $value$plusargs("turns_to=%d", turns_to)
      && $value$plusargs("forced=%d", forced) && $value$plusargs("hit=%d", hit);
  wire [16:0] old = {top[aggressor], low[aggressor]};
  always @(posedge clk_i)
    if (coupled && write_i && row_i == aggressor && old[place] != turns_to && value_i[place] == turns_to) begin
      if (hit == 16) top[victim] <= forced;
      else low[victim][hit[3:0]] <= forced;
    end
  assign word_o`}

func TestMarchFindsCoupling(t *testing.T) {
	model := boardtest.Model(t, coupling)
	passes := func(plusargs ...string) bool {
		b := boardtest.Connect(t, boardtest.Start(t, model, plusargs...).Port(), board.Options{})
		passed, err := named(t, "memory/march").Passes(t.Context(), b)
		if err != nil {
			t.Fatal(err)
		}
		return passed
	}
	if !passes() {
		t.Error("the march fails on a sound memory")
	}
	rows := []int{0x2aaa, 0x3ffe, 14, 0x1000}
	places := []int{16, 0, 9}
	for kind := range 8 {
		aggressor := rows[kind%len(rows)]
		victim := aggressor + kind>>2*2 - 1
		plusargs := []string{
			fmt.Sprint("+aggressor=", aggressor), fmt.Sprint("+victim=", victim),
			fmt.Sprint("+place=", places[kind%len(places)]), fmt.Sprint("+hit=", places[kind/2%len(places)]),
			fmt.Sprint("+turns_to=", kind&1), fmt.Sprint("+forced=", kind>>1&1),
		}
		if passes(plusargs...) {
			t.Errorf("the march passes with %v", plusargs)
		}
	}
	if passes("+aggressor=77", "+victim=77", "+place=15", "+hit=16", "+turns_to=1", "+forced=1") {
		t.Error("the march passes though a rising bit sets its neighbour in the word")
	}
}
