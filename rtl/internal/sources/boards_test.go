package sources_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"slxs/internal/atomicfile"
	"slxs/rtl"
)

const description = `{
  "device": "up5k",
  "package": "SG48",
  "input_hz": 48e6,
  "usb": "1209:B1C0",
  "channel": 1,
  "baud": 115200,
  "programmer": ["load", "a b; $c"]
}
`

// folderWith returns an rtl folder with the board my-board, and more files in boards. "" leaves a file out.
func folderWith(t *testing.T, more map[string]string) string {
	files := map[string][]byte{
		"slxs_system.v":        []byte("module slxs_system; endmodule"),
		"boards/my-board.v":    []byte("module my_board; endmodule"),
		"boards/my-board.pcf":  []byte("set_io clk_i 35"),
		"boards/my-board.json": []byte(description),
	}
	for name, content := range more {
		files["boards/"+name] = []byte(content)
		if content == "" {
			delete(files, "boards/"+name)
		}
	}
	dir := t.TempDir()
	if err := atomicfile.WriteAll(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func loadBoard(dir, name string) (rtl.Board, error) {
	project, err := rtl.LoadProject(dir)
	if err != nil {
		return rtl.Board{}, err
	}
	return project.Board(name)
}

func TestEveryBuiltInBoardIsWhole(t *testing.T) {
	for _, board := range rtl.Boards() {
		found, err := rtl.FindBoard(strings.ToUpper(board.Name))
		if err != nil || !reflect.DeepEqual(found, board) {
			t.Errorf("%s: found %+v, %v", board.Name, found, err)
		}
	}
	if !strings.HasPrefix(rtl.BoardNames(), "icebreaker, ") {
		t.Errorf("the boards are %s", rtl.BoardNames())
	}
}

func TestDescriptionAsPeopleSaveIt(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(description)
	if err != nil {
		t.Fatal(err)
	}
	want := rtl.Board{Name: "my-board", Device: "up5k", Package: "sg48", InputHz: 48_000_000, USB: "1209:b1c0",
		Channel: 1, Baud: 115200, Programmer: []string{"load", "a b; $c"}}
	for _, saved := range []string{description, wide, "\ufeff" + strings.ReplaceAll(description, "\n", "\r\n")} {
		board, err := loadBoard(folderWith(t, map[string]string{"my-board.json": saved}), "My-Board")
		if err != nil || !reflect.DeepEqual(board, want) {
			t.Errorf("%q gives %+v, %v", saved, board, err)
		}
	}
}

func TestBadDescription(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{`"baud"`, `"buad"`, `:7:3: unknown key "buad"`},
		{`"baud"`, `"Baud"`, `:7:3: unknown key "Baud"`},
		{`"baud"`, `"channel"`, `:7:3: "channel" is given twice`},
		{`115200`, `"115200"`, `:7:11: "baud" must be a whole number`},
		{`115200`, `null`, `:7:11: "baud" must be a whole number`},
		{`115200`, `9600.5`, `:7:11: "baud" must be a whole number`},
		{`115200`, `1e999`, `:7:11: "baud" must be a whole number`},
		{`115200`, `115200, "pll": "no"`, `:7:26: "pll" must be true or false`},
		{`115200`, `115200, "pace": 16`, `:7:27: "pace" must be a whole number from 500`},
		{`48e6`, `48`, `:4:15: "input_hz" must be a whole number from 1000000`},
		{`48e6`, `8e6`, `:4:15: the PLL needs at least`},
		{`up5k`, `run`, `:2:13: "device" must be`},
		{`up5k`, `um-12k`, `:2:13: "device" must be`},
		{`115200`, `115200, "top": "../a"`, `:7:26: "top" must be`},
		{`115200`, `115200, "product": " "`, `:7:30: "product" must be`},
		{`SG48`, `--run=x.py`, `:3:14: "package" must be`},
		{`1209:`, `0x1209:`, `:5:10: "usb" must be`},
		{`["load", "a b; $c"]`, `"load"`, `:8:17: "programmer" must be a list`},
		{`"load", "a b; $c"`, ``, `:8:17: "programmer" must be a list`},
		{`"load"`, `"load -x"`, `:8:17: "programmer" must be a list`},
		{`"load"`, `"C:\tools"`, `:8:17: "programmer" must be free of control`},
		{`"device": "up5k",`, ``, `:1:1: the description lacks "device"`},
		{`"]`, `"],`, `:9:1: this is not JSON`},
		{`}`, `}{}`, `:9:2: this is not JSON`},
		{description, "\n", `:1:1: this is not JSON`},
		{description, `[]`, `:1:1: a description must be one JSON object`},
		{`}`, strings.Repeat(" ", 16<<10) + "}", ` is larger than the limit of 16 KiB`},
	} {
		dir := folderWith(t, map[string]string{"my-board.json": strings.Replace(description, c.from, c.to, 1)})
		_, err := loadBoard(dir, "my-board")
		want := filepath.Join(dir, "boards", "my-board.json") + c.want
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("with %.20q: got %v, want %s", c.to, err, want)
		}
		if _, err := loadBoard(dir, "upduino"); err != nil {
			t.Errorf("with %.20q, another board fails: %v", c.to, err)
		}
	}
}

func TestAdviceOnSyntax(t *testing.T) {
	for content, want := range map[string]string{
		" \n":              "the file is empty",
		"// mine\n{}":      "JSON has no comments",
		`{"baud": 9600, }`: "remove the comma",
	} {
		_, err := loadBoard(folderWith(t, map[string]string{"my-board.json": content}), "my-board")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestIncompleteBoard(t *testing.T) {
	for _, c := range []struct{ board, file, content, want string }{
		{"my-board", "my-board.v", "", "has no top"},
		{"my-board", "my-board.pcf", "", "has no pin file"},
		{"my-board", "my-board.json", "", "has no description"},
		{"my-board", "my-board.v", "// my_board\nmodule upduino; endmodule", "has no module my_board"},
		{"my-board", "my-board.json", strings.Replace(description, "up5k", "45K", 1), "my-board.lpf is missing"},
		{"my-board", "my-board.json", strings.Replace(description, "{", `{"top": "other",`, 1), "other.v is missing"},
		{"new", "new.lpf", "BLOCK RESETPATHS;", "has no description"},
		{"v1.2", "v1.2.json", description, "a board's name must be"},
		{"a;shell", "a;shell.json", description, "unknown board"},
		{"arty", "notes.txt", "text", "my-board, "},
	} {
		_, err := loadBoard(folderWith(t, map[string]string{c.file: c.content}), c.board)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestFolderOverridesABuiltInDescription(t *testing.T) {
	const netlist = "{\n  \"creator\": \"Yosys 0.23\",\n  \"modules\": {}\n}"
	for content, baud := range map[string]int{"": rtl.DefaultBaud, netlist: rtl.DefaultBaud, description: 115200} {
		dir := folderWith(t, map[string]string{"upduino.json": content})
		if err := os.Mkdir(filepath.Join(dir, "boards", "build.json"), 0o777); err != nil {
			t.Fatal(err)
		}
		board, err := loadBoard(dir, "upduino")
		if err != nil || board.Baud != baud {
			t.Errorf("%q gives %d baud, %v; want %d", content, board.Baud, err, baud)
		}
	}
}
