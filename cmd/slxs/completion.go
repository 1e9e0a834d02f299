package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/fixtures"
)

func (con *console) completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", ArgsUsage: "bash|zsh|fish",
		Usage:       "print a script that completes commands, flags and examples in your shell",
		Description: "Example:\n  source <(slxs completion bash)",
		Action:      con.completion,
	}
}

// The scripts hold every word, so that pressing Tab never runs a command.
const (
	bashScript = `_slxs() {
    local word=${COMP_WORDS[COMP_CWORD]} flags names file
    case "${COMP_WORDS[*]:1:$((COMP_CWORD - 1))} " in
%s    esac
    [[ $word == -* ]] && names=$flags
    # A file's name wins over an example's. With no match, the shell completes files.
    if [[ $word != -* && $flags == *--set* ]]; then
        for file in $(compgen -f -- "$word"); do [[ $file == "$word"* ]] && return; done
    fi
    COMPREPLY=($(compgen -W "$names" -- "$word"))
}
complete -o default -F _slxs slxs
`
	bashCase   = "        %q*) flags=%q names=%q ;;\n"
	zshPrelude = "autoload -U +X compinit bashcompinit && compinit && bashcompinit\n"
	fishScript = `function __slxs
    set -l words (commandline -opc) ''
    switch (string join -- ' ' $words[2..-1])
%s    end
end
complete -c slxs -a '(__slxs)'
`
	fishCase = "        case '%s*'\n            string match -q -- '-*' (commandline -ct); and string split -- ' ' %q; or string split -n -- ' ' %q\n"
)

func (con *console) completion(c *cli.Context) error {
	shell, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	top := &cli.Command{Subcommands: con.app().Commands, Flags: []cli.Flag{cli.VersionFlag}}
	bash := fmt.Sprintf(bashScript, completionCases(bashCase, "", top))
	script, known := map[string]string{"bash": bash, "zsh": zshPrelude + bash, "fish": fmt.Sprintf(fishScript, completionCases(fishCase, "", top))}[shell]
	if !known {
		return fmt.Errorf("there is no completion for %q; the shells are bash, zsh and fish", shell)
	}
	con.write([]byte(script))
	return nil
}

// completionCases formats the path, flags and arguments of each command below path, and then of path itself.
func completionCases(format, path string, command *cli.Command) (cases string) {
	var names []string
	for _, sub := range command.Subcommands {
		cases += completionCases(format, path+sub.Name+" ", sub)
		names = append(names, sub.Name)
	}
	if strings.Contains(command.ArgsUsage, "|") {
		names = strings.Split(command.ArgsUsage, "|")
	}
	if strings.Contains(command.ArgsUsage, "PROGRAM") || command.Name == "examples" {
		for _, example := range fixtures.All() {
			names = append(names, example.Name)
		}
	}
	flags := []string{"--help"}
	for _, flag := range command.Flags {
		name := flag.Names()[0]
		flags = append(flags, "--"[:min(2, len(name))]+name)
	}
	return cases + fmt.Sprintf(format, path, strings.Join(flags, " "), strings.Join(names, " "))
}
