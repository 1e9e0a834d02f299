package ihex

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"slxs"
	"slxs/internal/diag"
	"slxs/internal/filelock"
	"slxs/internal/text"
)

// ErrAmbiguous matches the error for a bank that fits both Word and Byte. Reading with one of those settles it.
var ErrAmbiguous = errors.New("the addresses 0, 3, 6, ... could be rows or bytes")

// Read loads the four banks in dir. The format is Word, Byte or Detect.
func Read(dir string, format Format) (slxs.Image, error) {
	if format != Detect && format != Word && format != Byte {
		return nil, fmt.Errorf("unknown input format %q: use word or byte", format)
	}
	unlock, err := filelock.ForReading(filepath.Clean(dir))
	if err != nil {
		return nil, err
	}
	defer unlock()
	memory, rows := new(slxs.Memory), 0
	for bank := range banks {
		path := filepath.Join(dir, BankFile(bank))
		data, err := text.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("missing bank %s: a program needs all of mem0.hex to mem3.hex", path)
		} else if err != nil {
			return nil, err
		}
		words, err := decodeBank(path, data, format)
		if err != nil {
			return nil, err
		}
		for row, word := range words {
			memory[row*banks+bank] = word
		}
		rows = max(rows, len(words))
	}
	if rows == 0 {
		return nil, fmt.Errorf("the banks in %s hold no data", dir)
	}
	return memory[:rows*banks], nil
}

func decodeBank(name string, data []byte, format Format) ([]slxs.Word, error) {
	file, err := diag.NewFile(name, data)
	if err != nil {
		return nil, err
	}
	records, err := readRecords(file)
	if err != nil {
		return nil, err
	}
	if format == Detect {
		format, err = detect(records)
		if err != nil {
			return nil, err
		}
	}
	return place(records, format)
}

// detect tells row addresses from byte addresses.
func detect(records []record) (Format, error) {
	sorted := slices.Clone(records)
	slices.SortStableFunc(sorted, func(a, b record) int { return cmp.Compare(a.addr, b.addr) })
	singleWords, wholeWords, everyThird, overlap := true, true, true, false
	for i, r := range sorted {
		singleWords = singleWords && len(r.data) == wordBytes
		wholeWords = wholeWords && len(r.data)%wordBytes == 0
		everyThird = everyThird && r.addr == int64(i*wordBytes)
		overlap = overlap || i > 0 && sorted[i-1].addr+int64(len(sorted[i-1].data)) > r.addr
	}
	longer := slices.ContainsFunc(sorted, func(r record) bool { return len(r.data) > wordBytes })
	switch {
	case singleWords && everyThird && len(sorted) >= 3:
		problem := diag.Errorf(sorted[1].pos, "%v", ErrAmbiguous)
		problem.Cause = ErrAmbiguous
		return "", problem
	case singleWords, overlap && (wholeWords || !longer):
		return Word, nil
	}
	return Byte, nil
}

// place lays the records out as the bytes of a bank, and joins those into words.
func place(records []record, format Format) ([]slxs.Word, error) {
	var data [bankRows * wordBytes]byte
	from := make([]*record, len(data))
	rows := 0
	for i := range records {
		r := &records[i]
		start := r.addr
		if format == Word {
			if len(r.data)%wordBytes != 0 {
				size := text.Count(len(r.data), "byte")
				return nil, diag.Errorf(r.pos, "the record holds %s, but a word takes three", size)
			}
			start *= wordBytes
		}
		if lastRow := (start + int64(len(r.data)) - 1) / wordBytes; lastRow >= bankRows {
			return nil, diag.Errorf(r.pos, "row %d is past the last row, %d", lastRow, bankRows-1)
		}
		for n, value := range r.data {
			at := int(start) + n
			if from[at] != nil && data[at] != value {
				return nil, diag.Errorf(r.pos, "two values for row %d", at/wordBytes).
					Note(from[at].pos, "the first is here")
			}
			data[at], from[at] = value, r
			rows = max(rows, at/wordBytes+1)
		}
	}

	words := make([]slxs.Word, rows)
	for row := range words {
		b, source := data[row*wordBytes:], from[row*wordBytes:][:wordBytes]
		words[row] = slxs.Word(b[0])<<16 | slxs.Word(b[1])<<8 | slxs.Word(b[2])
		if some := cmp.Or(source...); some != nil && slices.Contains(source, nil) {
			return nil, diag.Errorf(some.pos, "row %d has only some of its three bytes", row)
		}
		if words[row] > slxs.WordMask {
			return nil, diag.Errorf(source[0].pos, "value %#x in row %d is over 17 bits", words[row], row)
		}
	}
	return words, nil
}
