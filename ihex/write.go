// Package ihex stores an image as four Intel HEX files, one for each memory bank,
// with the program's symbols beside them. docs/reference/files.md describes the formats.
package ihex

import (
	"bytes"
	"fmt"

	"github.com/marcinbor85/gohex"

	"slxs"
)

// A Format is a way to write a bank.
type Format string

const (
	// Detect lets a reader work out whether a bank is in Word or Byte format.
	Detect Format = ""
	// Word is the native format: one record a row, addressed by row.
	Word Format = "word"
	// Byte is standard Intel HEX, addressed by byte, with three bytes a word.
	Byte Format = "byte"
	// Memh is Word, and four more files for Verilog's $readmemh.
	Memh Format = "memh"
)

const (
	banks     = slxs.RowWords
	bankRows  = slxs.MemoryWords / banks
	wordBytes = 3
	endRecord = ":00000001FF"
)

// BankFile returns the name of the file that holds a bank, from 0 to 3.
func BankFile(bank int) string { return fmt.Sprintf("mem%d.hex", bank) }

// Encode returns the contents of the image's bank files, by name.
func Encode(image slxs.Image, format Format) (map[string][]byte, error) {
	files := map[string][]byte{}
	for bank := range banks {
		var data []byte
		for addr := bank; addr < len(image); addr += banks {
			data = append(data, byte(image[addr]>>16), byte(image[addr]>>8), byte(image[addr]))
		}
		switch format {
		case Memh:
			files[fmt.Sprintf("mem%d.memh", bank)] = encodeMemh(data)
			fallthrough
		case Word, Detect:
			files[BankFile(bank)] = encodeWords(data)
		case Byte:
			encoded, err := encodeBytes(data)
			if err != nil {
				return nil, err
			}
			files[BankFile(bank)] = encoded
		default:
			return nil, fmt.Errorf("unknown bank format %q: use word, byte or memh", format)
		}
	}
	return files, nil
}

// encodeWords is ours because gohex always writes upper case and a type 04 record.
func encodeWords(data []byte) []byte {
	var out []byte
	for row := 0; row*wordBytes < len(data); row++ {
		word := data[row*wordBytes:][:wordBytes]
		sum := wordBytes + byte(row>>8) + byte(row) + word[0] + word[1] + word[2]
		out = fmt.Appendf(out, ":03%04x00%x%02x\n", row, word, -sum)
	}
	return append(out, endRecord...)
}

func encodeBytes(data []byte) ([]byte, error) {
	const recordBytes = 16
	memory := gohex.NewMemory()
	if err := memory.AddBinary(0, data); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err := memory.DumpIntelHex(&out, recordBytes)
	return out.Bytes(), err
}

// encodeMemh starts with an address, without which simulators warn of a short file.
func encodeMemh(data []byte) []byte {
	out := []byte("@0000\n")
	for ; len(data) > 0; data = data[wordBytes:] {
		out = fmt.Appendf(out, "%x%x\n", data[0], data[1:wordBytes])
	}
	return out
}
