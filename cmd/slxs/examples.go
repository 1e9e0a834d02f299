package main

import (
	"github.com/urfave/cli/v2"

	"slxs/fixtures"
)

func (con *console) examplesCommand() *cli.Command {
	return &cli.Command{
		Name: "examples", ArgsUsage: "[NAME]",
		Usage:       "list the built-in examples, or print one",
		Description: "Example:\n  slxs examples gcd > gcd.slxs",
		Flags:       []cli.Flag{jsonFlag()},
		Action:      con.examples,
	}
}

func (con *console) examples(c *cli.Context) error {
	name, err := arguments(c, 0, 1)
	if err != nil {
		return err
	}
	if name != "" {
		example, ok := fixtures.Find(name)
		if !ok {
			return noExample(name)
		}
		if !con.json {
			con.write(example.Source)
		}
		con.printJSON(map[string]string{"name": name, "summary": example.Summary, "text": string(example.Source)})
		return nil
	}
	var list []map[string]string
	for _, example := range fixtures.All() {
		con.printf("%-10s %s", example.Name, example.Summary)
		list = append(list, map[string]string{"name": example.Name, "summary": example.Summary})
	}
	con.printJSON(map[string]any{"examples": list})
	return nil
}
