package value

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"slxs"
)

func view(t *testing.T, request string) View {
	t.Helper()
	v, err := ParseView(request, func(name string) (slxs.Symbol, error) { return Find(symbols, name) })
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestEachFormReadsWhatItWritesAndCutsNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	file := filepath.Join(t.TempDir(), "t.bin")
	for wanted, limit := range map[string]slxs.Word{
		"hex": 1 << 8, "hex16": 1 << 16, "file:" + file: 1 << 8, "file16:" + file: 1 << 16, "file16le:" + file: 1 << 16,
	} {
		v := view(t, "t(1..4)="+wanted)
		memory := new(slxs.Memory)
		words := v.In(memory)
		for i := range words {
			words[i] = slxs.Word(random.IntN(int(limit)))
		}
		words[3] = limit - 1
		if err := Save([]View{v}, memory); err != nil {
			t.Fatal(err)
		}
		values := wanted
		if v.IsHex() {
			values = v.Text(memory)
		}
		if got, err := To(v.Symbol, values); err != nil || !slices.Equal(got.Values, words) {
			t.Errorf("%s: got %v, %v; want %v", wanted, got.Values, err, words)
		}
		words[3] = limit
		if err := Save([]View{v}, memory); err == nil {
			t.Errorf("%s took %#x", wanted, limit)
		}
	}
}

func TestByteOrderOfFiles(t *testing.T) {
	file := filepath.Join(t.TempDir(), "x.bin")
	for name, want := range map[string]string{"file16": "\x12\x34", "file16le": "\x34\x12"} {
		err := Save([]View{view(t, "x="+name+":"+file)}, &slxs.Memory{5: 0x1234})
		if got, _ := os.ReadFile(file); err != nil || string(got) != want {
			t.Errorf("%s: got %x, %v; want %x", name, got, err, want)
		}
	}
}

func TestListsHaveEvenWidths(t *testing.T) {
	texts := map[slxs.Word]string{0xff: "0x01,0x00", 0x100: "0x0001,0x0000", 0x10000: "0x00001,0x00000"}
	for other, want := range texts {
		if got := view(t, "t(0..1)").Text(&slxs.Memory{10: 1}, &slxs.Memory{11: other}); got != want {
			t.Errorf("beside %#x: got %s, want %s", other, got, want)
		}
	}
}

func TestSpellIsReadBack(t *testing.T) {
	for _, length := range []int{1, 8, 9} {
		for _, last := range []slxs.Word{0, 0xff, 0x100, 0xffff, slxs.TopBit, slxs.WordMask} {
			symbol := slxs.Symbol{Name: "t", Kind: slxs.List, Len: length}
			words := append(make([]slxs.Word, length-1), last)
			spelled := Spell(symbol, words)
			got, err := Words(symbol, strings.TrimPrefix(spelled, "t="))
			if err != nil || !slices.Equal(got, words) {
				t.Errorf("%s: got %v and %v, want %v", spelled, got, err, words)
			}
		}
	}
}
