package cmdline

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"

	"slxs/cmd/internal/load"
	"slxs/fixtures"
	"slxs/rtl"
)

// The scripts hold every word, so that pressing Tab never runs a command.
var (
	//go:embed completion.bash.tmpl
	bashScript string
	//go:embed completion.zsh.tmpl
	zshScript string
	//go:embed completion.fish.tmpl
	fishScript string
)

// An offer is what Tab may complete at one place in a command line. A script takes the first that fits.
type offer struct {
	// Path is the command, and After the flag before the cursor. Each ends in a space, or is empty.
	Path, After string
	// Flags and Names are words with spaces between them.
	Flags, Names string
	Files        bool
}

// Completion returns the script that completes the commands in a shell.
func Completion(shell string, commands []*cli.Command) (string, error) {
	source, known := map[string]string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}[shell]
	if !known {
		return "", fmt.Errorf("there is no completion for %q; the shells are bash, zsh and fish", shell)
	}
	top := &cli.Command{Subcommands: commands, Flags: []cli.Flag{cli.VersionFlag}}
	var script strings.Builder
	err := template.Must(template.New(shell).Parse(source)).Execute(&script, offers("", top))
	return script.String(), err
}

// offers lists those of each command below path, then those for the values of flags, and last that of path itself.
func offers(path string, command *cli.Command) []offer {
	var all []offer
	for _, sub := range command.Subcommands {
		all = append(all, offers(path+sub.Name+" ", sub)...)
	}
	flags := []string{"--help"}
	for _, flag := range command.Flags {
		flags = append(flags, spellings(flag)[0])
		if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
			continue
		}
		names, files := valueWords(flag)
		for _, name := range spellings(flag) {
			all = append(all, offer{Path: path, After: name + " ", Names: strings.Join(names, " "), Files: files})
		}
	}
	names, files := argumentWords(command)
	own := offer{Path: path, Flags: strings.Join(flags, " "), Names: strings.Join(names, " "), Files: files}
	if path == "" { // the 2016 tool's source
		all = append(all, offer{After: "-i ", Files: true}, offer{After: "--input ", Files: true})
	}
	return append(all, own)
}

// valueWords returns what may follow a flag, going by the name that the help gives its value.
func valueWords(flag cli.Flag) (names []string, files bool) {
	value, _ := splitUsage(flag)
	switch {
	case strings.Contains(value, "|"):
		return strings.Split(value, "|"), false
	case value == "BOARD":
		return strings.Split(rtl.BoardNames(), ", "), false
	case value == "PORT":
		return []string{"auto"}, true
	}
	return nil, slices.Contains([]string{"FILE", "DIR", "PROJECT"}, value)
}

// argumentWords returns what may follow a command, besides flags.
func argumentWords(command *cli.Command) (names []string, files bool) {
	for _, sub := range command.Subcommands {
		names = append(names, sub.Name)
	}
	switch {
	case strings.Contains(command.ArgsUsage, "|"):
		return strings.Split(command.ArgsUsage, "|"), false
	case command.Name == "examples":
		return namesOf(slices.Concat(fixtures.All(), load.LibraryFiles())), false
	case strings.Contains(command.ArgsUsage, "PROGRAM"), command.ArgsUsage == "SOURCE":
		return namesOf(fixtures.All()), true
	}
	return names, command.ArgsUsage != ""
}

func namesOf(examples []fixtures.Fixture) []string {
	var names []string
	for _, example := range examples {
		names = append(names, example.Name)
	}
	return names
}
