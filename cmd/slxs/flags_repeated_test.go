package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"slxs/cmd/slxs/internal/cmdline"
)

func TestEveryRepeatedFlagAddsUpOrWarns(t *testing.T) {
	var visit func(path []string, command *cli.Command)
	visit = func(path []string, command *cli.Command) {
		for _, sub := range command.Subcommands {
			visit(append(slices.Clone(path), sub.Name), sub)
		}
		for _, flag := range command.Flags {
			for _, alias := range flag.Names() {
				t.Run(strings.Join(path, " ")+" "+alias, func(t *testing.T) { checkRepeated(t, path, flag, alias) })
			}
		}
	}
	visit(nil, &cli.Command{Subcommands: commands()})
}

// checkRepeated gives a flag twice to a command whose action only looks at it.
func checkRepeated(t *testing.T, path []string, flag cli.Flag, alias string) {
	name, first, last := flag.Names()[0], "51", "52"
	if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
		first, last = "true", "false"
	}
	app := newApp(nil)
	command := app.Command(path[0])
	for _, word := range path[1:] {
		command = command.Command(word)
	}
	var got []string
	command.Action = func(c *cli.Context) error {
		got = valuesOf(c, name)
		return nil
	}
	line, err := cmdline.FlagsFirst(app, append(slices.Clone(path), "--"+alias+"="+first, "--"+name+"="+last))
	if err != nil {
		t.Fatal(err)
	}
	if err := app.Run(append([]string{"slxs"}, line.Args...)); err != nil {
		t.Fatal(err)
	}

	warnings := line.Given.Dropped()
	if _, addsUp := flag.(*cli.StringSliceFlag); addsUp {
		if !slices.Equal(got, []string{first, last}) || len(warnings) > 0 {
			t.Errorf("got %q and the warnings %v; want both values and no warning", got, warnings)
		}
		return
	}
	if len(got) != 1 || !strings.HasPrefix(got[0], last) {
		t.Errorf("got %q, want %s", got, last)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), `"`+first+`" is not used`) {
		t.Errorf("the warnings %v do not name %s as dropped", warnings, first)
	}
}
