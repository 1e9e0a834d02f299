package report

import (
	"encoding/json"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"slxs/cmd/slxs/internal/console"
	"slxs/internal/testkit/manual"
)

// splicedJSON is what Test.printJSON adds to testJSON as text.
type splicedJSON struct {
	Failures []testFailureJSON `json:"failures"`
	Results  []printedJSON     `json:"results"`
}

// printed is what each command can print. TestNoKeyEscapes holds it against the package's source.
var printed = map[string][]any{
	"A fault that ends a command": {faultJSON{}},
	"asm":                         {asmJSON{}},
	"run":                         {runJSON{}},
	"test":                        {testJSON{}, splicedJSON{}},
	"flash":                       {flashJSON{}},
	"cosim":                       {cosimJSON{}},
	"regress":                     {regressJSON{}},
	"prove":                       {proveJSON{}},
	"tvla":                        {tvlaJSON{}},
	"ports":                       {portsJSON{}},
	"board status":                {statusJSON{}},
	"board stop":                  {statusJSON{}},
	"board verify":                {verificationJSON{}},
	"board write":                 {writtenJSON{}},
	"board run":                   {resumedJSON{}},
	"board read":                  {valuesJSON{}},
	"bitstream":                   {bitstreamJSON{}},
	"leaks":                       {leaksJSON{}},
	"guest asm":                   {guestAsmJSON{}},
	"guest run":                   {guestRunJSON{}},
	"examples":                    {examplesJSON{}, exampleJSON{}},
}

func TestEveryKeyIsDocumented(t *testing.T) {
	page, err := manual.Read(os.DirFS("../../../.."), "docs/reference/json.md")
	if err != nil {
		t.Fatal(err)
	}
	keys := map[string][]string{"Errors": keysOfAnError(t)}
	for command, values := range printed {
		keys[command] = manual.ShapeOf(values...).Keys
	}
	problems := []error{page.CheckTitles(slices.Collect(maps.Keys(keys)))}
	for title, names := range keys {
		problems = append(problems, page.Check(title, names))
	}
	if err := errors.Join(problems...); err != nil {
		t.Errorf("docs/reference/json.md:\n%v", err)
	}
}

func keysOfAnError(t *testing.T) []string {
	stdout, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	defer stdout.Close()
	con := console.New(nil, stdout, nil)
	con.JSON = true
	con.Finish(t.Context(), errors.New("it failed"))
	data, err := os.ReadFile(stdout.Name())
	var object map[string]any
	if err := errors.Join(err, json.Unmarshal(data, &object)); err != nil {
		t.Fatal(err)
	}
	return slices.Collect(maps.Keys(object))
}

// TestNoKeyEscapes looks for the ways to print a key that the table printed does not know.
func TestNoKeyEscapes(t *testing.T) {
	var known []string
	for _, values := range printed {
		for _, structType := range manual.ShapeOf(values...).Structs {
			known = append(known, structType.Name())
		}
	}
	var spliced []string
	keyInText := regexp.MustCompile(`"(\w+)\\?":`)
	inspectSource(t, func(place token.Position, node ast.Node) bool {
		switch node := node.(type) {
		case *ast.TypeSpec:
			return !slices.Contains(known, node.Name.Name)
		case *ast.Field:
			if node.Tag != nil && strings.Contains(node.Tag.Value, `json:"`) {
				t.Errorf("%s: a key of a struct that is not in printed", place)
			}
		case *ast.CallExpr:
			if printsUnnamedType(node) {
				t.Errorf("%s: print a named struct, and add it to printed", place)
			}
		case *ast.BasicLit:
			for _, match := range keyInText.FindAllStringSubmatch(node.Value, -1) {
				spliced = append(spliced, match[1]+"[]")
			}
		}
		return true
	})
	want := slices.DeleteFunc(manual.ShapeOf(splicedJSON{}).Keys, func(key string) bool {
		return strings.Contains(key, ".")
	})
	if slices.Sort(spliced); !slices.Equal(spliced, want) {
		t.Errorf("got the keys %q in strings, want those of splicedJSON: %q", spliced, want)
	}
}

func printsUnnamedType(call *ast.CallExpr) bool {
	method, isMethod := call.Fun.(*ast.SelectorExpr)
	if !isMethod || method.Sel.Name != "PrintJSON" {
		return false
	}
	literal, isLiteral := call.Args[0].(*ast.CompositeLit)
	if !isLiteral {
		return false
	}
	_, isNamed := literal.Type.(*ast.Ident)
	return !isNamed
}

// inspectSource visits the code of this package and of the commands, without their tests.
func inspectSource(t *testing.T, visit func(token.Position, ast.Node) bool) {
	reports, _ := filepath.Glob("*.go")
	commands, _ := filepath.Glob("../../*.go")
	positions := token.NewFileSet()
	for _, name := range slices.Concat(reports, commands) {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(positions, name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, func(node ast.Node) bool {
			return node != nil && visit(positions.Position(node.Pos()), node)
		})
	}
}
