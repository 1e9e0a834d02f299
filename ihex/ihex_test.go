package ihex

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/testkit/tooltest"
)

func randomImage(words int) slxs.Image {
	random, image := rand.New(rand.NewPCG(5, 6)), make(slxs.Image, words)
	for i := range image {
		image[i] = slxs.Word(random.IntN(1 << 17))
	}
	return image
}

func written(t *testing.T, image slxs.Image, format Format) string {
	files, err := Encode(image, format)
	if err != nil {
		t.Fatal(err)
	}
	return tooltest.Workspace(t, files)
}

func line(kind byte, addr int, data ...byte) string {
	sum := byte(len(data)) + byte(addr>>8) + byte(addr) + kind
	for _, b := range data {
		sum += b
	}
	return fmt.Sprintf(":%02x%04x%02x%x%02x\n", len(data), addr, kind, data, -sum)
}

func TestNativeForm(t *testing.T) {
	files, _ := Encode(slxs.Image{3: 0x1abcd, 7: 1}, Word)
	if got := string(files["mem3.hex"]); got != ":0300000001abcd84\n:03000100000001fb\n:00000001FF" {
		t.Error(got)
	}
}

func TestRoundTrip(t *testing.T) {
	for _, format := range []Format{Word, Byte, Memh} {
		for _, words := range []int{4, 8, 12, 24, 64, slxs.MemoryWords} {
			image := randomImage(words)
			if got, err := Read(written(t, image, format), Detect); err != nil || !slices.Equal(got, image) {
				t.Errorf("%s, %d words: %v", format, words, err)
			}
		}
	}
}

func TestBanksOfDifferentLengths(t *testing.T) {
	dir := written(t, slxs.Image{1, 2, 3, 4, 5, 6, 7, 8}, Word)
	os.WriteFile(filepath.Join(dir, "mem1.hex"), []byte(endRecord), 0o666)
	if got, err := Read(dir, Detect); err != nil || !slices.Equal(got, slxs.Image{1, 0, 3, 4, 5, 0, 7, 8}) {
		t.Errorf("%v, %v", got, err)
	}
	os.Remove(filepath.Join(dir, "mem2.hex"))
	missing := "missing bank " + filepath.Join(dir, "mem2.hex")
	if _, err := Read(dir, Detect); err == nil || !strings.Contains(err.Error(), missing) {
		t.Error(err)
	}
}

func TestFormsThatLoad(t *testing.T) {
	want := make([]slxs.Word, 17)
	want[0], want[1], want[16] = 0x1abcd, 2, 3
	a, b, c := line(0, 0, 1, 0xab, 0xcd), line(0, 1, 0, 0, 2), line(0, 16, 0, 0, 3)
	windows := strings.ToUpper(strings.ReplaceAll(a+b+c+endRecord, "\n", " \r\n\r\n\t"))
	for name, text := range map[string]string{
		"as saved on Windows": "\ufeff" + windows + "\r\n\x1a",
		"comments": "; note\n" + a + "  # note\n;" + line(0, 2, 0, 0, 9) + strings.TrimSpace(b) + " // a; b\n" +
			strings.TrimSpace(c) + ";note\n" + endRecord + " ; end\n// after",
		"any order, repeats": c + b + a + b + endRecord,
		"types 02 to 05": line(4, 0, 0, 0) + a + b + line(3, 0, 1, 2, 3, 4) +
			line(2, 0, 0, 1) + line(0, 0, 0, 0, 3) + line(5, 0, 1, 2, 3, 4) + endRecord,
		"bytes, split word": line(0, 0, 1, 0xab, 0xcd, 0) + line(0, 4, 0, 2) +
			line(2, 0, 0, 3) + line(0, 0, 0, 0, 3) + endRecord,
		"rows of two words": line(0, 0, 1, 0xab, 0xcd, 0, 0, 2) + line(0, 2, 0, 0, 0, 0, 0, 0) + c + endRecord,
	} {
		if got, err := decodeBank("b", []byte(text), Detect); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %x, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	first := line(0, 0, 0, 0, 1)
	const ambiguous = "b:2:1: the addresses 0, 3, 6, ... could be rows or bytes"
	for rest, want := range map[string]string{
		":03000100000002fb\n" + endRecord:                      "b:2:16: bad checksum",
		line(0, 1, 0, 0, 2):                                    "b:2:18: missing end record",
		endRecord + "\n" + first:                               "b:3:1: data after the end record",
		line(0, 0, 0, 0, 2) + endRecord:                        "b:2:1: two values for row 0",
		line(0, 1, 2, 0, 0) + endRecord:                        "b:2:1: value 0x20000 in row 1 is over 17 bits",
		line(0, 0x4000, 0, 0, 0) + endRecord:                   "b:2:1: row 16384 is past the last row",
		line(4, 0, 0xff, 0xff) + first + endRecord:             "b:3:1: row 4294901760 is past the last row",
		line(6, 0) + endRecord:                                 "b:2:8: unknown record type 06",
		line(0, 3, 0, 0, 2) + line(0, 6, 0, 0, 3) + endRecord:  ambiguous,
		line(0, 3, 0, 0, 2, 0) + endRecord:                     "b:2:1: row 2 has only some of its three bytes",
		";03000100000002fa\n" + endRecord:                      "b:2:1: not an Intel HEX record",
		":03000100000002fb // note\n" + endRecord:              "b:2:16: bad checksum",
		":03000100000002fa / note\n" + endRecord:               "b:2:1: not an Intel HEX record",
		"hello\n" + endRecord:                                  "b:2:1: not an Intel HEX record",
		line(4, 0, 1) + endRecord:                              "b:2:1: not an Intel HEX record",
		line(0, 1, 0, 0) + line(0, 2, 0, 0, 1) + endRecord[:9]: "b:4:1: not an Intel HEX record",
	} {
		if _, err := decodeBank("b", []byte(first+rest), Detect); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestFormatSettlesAmbiguity(t *testing.T) {
	text := []byte(line(0, 0, 0, 0, 1) + line(0, 3, 0, 0, 2) + line(0, 6, 0, 0, 3) + endRecord)
	_, err := decodeBank("b", text, Detect)
	var problem *diag.Problem
	if !errors.Is(err, ErrAmbiguous) || !errors.As(err, &problem) {
		t.Errorf("got %v, want ErrAmbiguous with a position", err)
	}
	for format, want := range map[Format][]slxs.Word{Byte: {1, 2, 3}, Word: {1, 0, 0, 2, 0, 0, 3}} {
		if got, err := decodeBank("b", text, format); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %v, %v", format, got, err)
		}
	}
}

func TestSrecCatAgreesOnByteFormat(t *testing.T) {
	image := randomImage(slxs.MemoryWords)
	dir := written(t, image, Byte)
	for bank := range banks {
		name := BankFile(bank)
		tooltest.Run(t, dir, "srec_cat", name, "-intel", "-o", "raw", "-binary")
		raw, _ := os.ReadFile(filepath.Join(dir, "raw"))
		for row := range bankRows {
			got := slxs.Word(raw[3*row])<<16 | slxs.Word(raw[3*row+1])<<8 | slxs.Word(raw[3*row+2])
			if got != image[4*row+bank] {
				t.Fatalf("bank %d, row %d: srec_cat read %#x", bank, row, got)
			}
		}
		tooltest.Run(t, dir, "srec_cat", "raw", "-binary", "-o", name, "-intel")
	}
	if got, err := Read(dir, Detect); err != nil || !slices.Equal(got, image) {
		t.Errorf("srec_cat's own files: %v", err)
	}
}

func TestReadmemhAgreesOnMemhFormat(t *testing.T) {
	image := randomImage(400)
	dir := written(t, image, Memh)
	os.WriteFile(filepath.Join(dir, "t.v"), []byte(`module t;
		reg [16:0] a[0:16383], b[0:16383], c[0:16383], d[0:16383];
		reg [15:0] n;
		initial begin
			$readmemh("mem0.memh", a); $readmemh("mem1.memh", b); $readmemh("mem2.memh", c); $readmemh("mem3.memh", d);
			for (n = 0; n < 400; n = n + 4) $display("%h %h %h %h %h", n, a[n/4], b[n/4], c[n/4], d[n/4]);
		end
	endmodule`), 0o666)
	tooltest.Run(t, dir, "iverilog", "t.v")
	if got := tooltest.Run(t, dir, "vvp", "a.out"); got != string(image.Dump()) {
		t.Errorf("%.400s", got)
	}
}

func TestSymbols(t *testing.T) {
	// A file of format version 1, which every later release must read.
	const stored = `{"version":1,"image_sha256":"%s","names":[{"name":"t","kind":"list","addr":1,"len":%d}],` +
		`"spans":[{"addr":1,"words":3,"kind":"list","source":{"file":"f","line":7,"text":"t: [3, 0]"}}]}` + "\n"
	const hash = "53127b5eac9d3def82d391dc742bd90ff8114e447ecdbbd7cadb18d8ba6739a9"
	declaration := slxs.Line{File: "f", Number: 7, Text: "t: [3, 0]"}
	program := &slxs.Program{Image: slxs.Image{1, 2, 3, 0}, Symbols: slxs.Symbols{
		Names: []slxs.Symbol{{Name: "t", Kind: slxs.List, Addr: 1, Len: 2}},
		Spans: []slxs.Span{{Addr: 1, Words: 3, Kind: slxs.List, Line: declaration}},
	}}
	read := func(text string, image slxs.Image) (slxs.Symbols, error) {
		return ReadSymbols(tooltest.Workspace(t, map[string][]byte{SymbolsFile: []byte(text)}), image)
	}
	good := fmt.Sprintf(stored, hash, 2)
	if data, _ := EncodeSymbols(program); string(data) != good {
		t.Errorf("%s", data)
	}
	wide := strings.Join(strings.Split(good, ""), "\x00")
	for _, saved := range []string{good, "\ufeff" + good, "\xff\xfe" + wide + "\x00", "\xfe\xff\x00" + wide} {
		if got, err := read(saved, program.Image); err != nil || !reflect.DeepEqual(got, program.Symbols) {
			t.Errorf("%.8q: %+v, %v", saved, got, err)
		}
	}
	if got, err := read(good, slxs.Image{1, 2, 4, 0}); err != nil || got.Names != nil {
		t.Errorf("for another image: %+v, %v", got, err)
	}
	for _, bad := range []string{good[:40], fmt.Sprintf(stored, hash, 65535), `{"version":2}`} {
		if _, err := read(bad, program.Image); err == nil {
			t.Errorf("no error for %s", bad)
		}
	}
}

func TestStoredSourceOfRowZeroIsDropped(t *testing.T) {
	const stored = `{"version":1,"image_sha256":"%s","names":[],"spans":[` +
		`{"addr":0,"words":4,"kind":"instruction","source":{"file":"f","line":1,"text":"_main: _CLR, _zero;"}},` +
		`{"addr":8,"words":4,"kind":"instruction","source":{"file":"f","line":1,"text":"_main: _CLR, _zero;"}}]}`
	image := slxs.Image{4, 4, 4, 8, 0, 0, 0, 0, 4, 4, 4, 8}
	dir := tooltest.Workspace(t, map[string][]byte{SymbolsFile: fmt.Appendf(nil, stored, imageHash(image))})
	want := []slxs.Span{
		{Addr: 0, Words: 4, Kind: slxs.Instruction},
		{Addr: 8, Words: 4, Kind: slxs.Instruction, Line: slxs.Line{File: "f", Number: 1, Text: "_main: _CLR, _zero;"}},
	}
	if got, err := ReadSymbols(dir, image); err != nil || !slices.Equal(got.Spans, want) {
		t.Errorf("got %#v, %v; want %#v", got.Spans, err, want)
	}
}

func FuzzDecodeBank(f *testing.F) {
	records := line(0, 0, 1, 2, 3) + line(2, 0, 0, 1) + line(0, 1, 0, 0, 2, 0, 0, 0) + line(5, 0, 1, 2, 3, 4)
	f.Add([]byte(records + endRecord))
	f.Add([]byte("\x00\x01\x00\x03\x01\x02\x03\x02\x00\x00\x02\x00\x01"))
	f.Fuzz(func(t *testing.T, data []byte) {
		// Random text rarely has a good checksum, so the input is also read as records to be sealed.
		sealed := ""
		for rest := data; len(rest) >= 4 && len(rest) >= 4+int(rest[3]); rest = rest[4+int(rest[3]):] {
			sealed += line(rest[0], int(rest[1])|int(rest[2])<<8, rest[4:4+int(rest[3])]...)
		}
		for _, text := range [][]byte{data, []byte(sealed + endRecord)} {
			words, err := decodeBank("b", text, Detect)
			unplaced := err != nil && !strings.HasPrefix(err.Error(), "b:")
			tooWide := len(words) > 0 && slices.Max(words) > slxs.WordMask
			if unplaced || len(words) > bankRows || tooWide {
				t.Fatalf("%x, %v", words, err)
			}
		}
	})
}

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
