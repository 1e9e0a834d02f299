package job

import (
	"path/filepath"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/ihex"
	"slxs/internal/atomicfile"
)

// Asm assembles a source into a folder.
type Asm struct {
	Source Input
	Dir    string
	Format ihex.Format
	// SkipBanks writes only the dump and the symbols.
	SkipBanks bool
}

// Do writes all the files, or none.
func (j Asm) Do(listener notice.Listener) (*load.Program, error) {
	p, err := load.Source(j.Source.Name, j.Source.Options)
	warn(listener, p.Warnings)
	if err != nil {
		return nil, err
	}
	if _, err := ihex.Encode(nil, j.Format); err != nil { // before the folder is made
		return nil, err
	}
	return p, atomicfile.Update(j.Dir, func() (map[string][]byte, error) { return j.encode(p) })
}

func (j Asm) encode(p *load.Program) (files map[string][]byte, err error) {
	files = map[string][]byte{}
	if !j.SkipBanks {
		files, err = EncodeBanks(p.Image, j.Format, j.Dir)
		if err != nil {
			return nil, err
		}
	}
	files[load.DumpFile] = p.Image.Dump()
	files[ihex.SymbolsFile], err = ihex.EncodeSymbols(&p.Program)
	for name := range files {
		if err := p.RefuseOverwrite(filepath.Join(j.Dir, name)); err != nil {
			return nil, err
		}
	}
	return files, err
}

// EncodeBanks returns the banks to write into dir. Any .memh files that are there are renewed, whatever the
// format, or a simulator would go on loading the program before.
func EncodeBanks(image slxs.Image, format ihex.Format, dir string) (map[string][]byte, error) {
	files, err := ihex.Encode(image, format)
	if err != nil {
		return nil, err
	}
	withMemh, err := ihex.Encode(image, ihex.Memh)
	for name, data := range withMemh {
		if files[name] == nil && load.Exists(filepath.Join(dir, name)) {
			files[name] = data
		}
	}
	return files, err
}
