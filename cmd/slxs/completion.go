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
const bashCompletion = `_slxs() {
    local word=${COMP_WORDS[COMP_CWORD]} flags names
    case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
%s    esac
    [[ $word == -* ]] && names=$flags
    # A file's name wins over an example's. With no match, the shell completes files.
    [[ $COMP_CWORD -gt 1 && $word != -* && $flags != --help && -n $(compgen -f -- "$word") ]] && return
    COMPREPLY=($(compgen -W "$names" -- "$word"))
}
complete -o default -F _slxs slxs
`

func (con *console) completion(c *cli.Context) error {
	shell, err := arguments(c, 1, 1)
	if err != nil {
		return err
	}
	script := fmt.Sprintf(bashCompletion, bashCases("", &cli.Command{Subcommands: con.app().Commands}))
	switch shell {
	case "bash":
	case "zsh":
		script = "autoload -U +X compinit bashcompinit && compinit && bashcompinit\n" + script
	case "fish":
		script, err = con.app().ToFishCompletion()
	default:
		return fmt.Errorf("there is no completion for %q; the shells are bash, zsh and fish", shell)
	}
	con.write([]byte(script))
	return err
}

// bashCases returns a case for each command below path, and then one for path itself.
func bashCases(path string, command *cli.Command) (cases string) {
	var names []string
	for _, sub := range command.Subcommands {
		cases += bashCases(path+sub.Name+" ", sub)
		names = append(names, sub.Name)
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
	return cases + fmt.Sprintf("        %q*) flags=%q names=%q ;;\n", path, strings.Join(flags, " "), strings.Join(names, " "))
}
