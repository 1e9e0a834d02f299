package ihex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/testkit/tooltest"
)

func TestGroupsPassNoLineThatFailsAlone(t *testing.T) {
	const replacements = ":0123456789abcdefg\n"
	random := rand.New(rand.NewPCG(7, 8))
	var passed, refused int
	for _, format := range []Format{Word, Byte} {
		files, _ := Encode(randomImage(1000), format)
		for range 30 {
			data := slices.Clone(files[BankFile(0)])
			data[random.IntN(len(data))] = replacements[random.IntN(len(replacements))]
			file, _ := diag.NewFile("b", data)
			for l := range recordLines(file) {
				err := recordLine{pos: l.pos, text: l.text}.check()
				switch {
				case l.passed && err != nil:
					t.Fatalf("a group passed %v", err)
				case l.passed:
					passed++
				case err != nil:
					refused++
				}
			}
		}
	}
	if passed < 1000 || refused < 30 {
		t.Errorf("too few of a kind: %d lines passed in groups, and %d were refused", passed, refused)
	}
}

func BenchmarkReadFullBanks(b *testing.B) {
	files, _ := Encode(randomImage(slxs.MemoryWords), Word)
	dir := tooltest.Workspace(b, files)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(dir, Detect); err != nil {
			b.Fatal(err)
		}
	}
}
