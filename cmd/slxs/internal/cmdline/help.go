package cmdline

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

const (
	helpWidth = 100
	indent    = "  "
	// exampleHeading divides a command's Description into its prose and its examples.
	exampleHeading = "Example:\n"
)

// The library's templates cannot wrap a table, and it takes a printer only through this variable.
func init() {
	cli.HelpPrinter = func(w io.Writer, _ string, subject any) {
		switch subject := subject.(type) {
		case *cli.App:
			fmt.Fprint(w, appHelp(subject))
		case *cli.Command:
			fmt.Fprint(w, commandHelp(subject))
		}
	}
}

// Group puts commands under a heading in the help.
func Group(heading string, commands ...*cli.Command) []*cli.Command {
	for _, command := range commands {
		command.Category = heading
	}
	return commands
}

func appHelp(app *cli.App) string {
	return paragraphs(
		sentence(app.Usage),
		"Usage:\n"+indent+app.UsageText,
		commandTable(app.Commands),
		app.Description,
	)
}

func commandHelp(command *cli.Command) string {
	usage := strings.TrimSpace(command.HelpName + " " + command.ArgsUsage)
	flags := flagTable(command.Flags)
	if flags != "" {
		usage += " [flags]"
	}
	more := ""
	if len(command.Subcommands) > 0 {
		usage = command.HelpName + " COMMAND [arguments] [flags]"
		more = fmt.Sprintf(`Run "%s COMMAND --help" for a command's flags.`, command.HelpName)
	}
	prose, examples, _ := strings.Cut(command.Description, exampleHeading)
	return paragraphs(
		sentence(command.Usage),
		"Usage:\n"+indent+usage,
		commandTable(command.Subcommands),
		prose,
		exampleHeading+examples,
		flags,
		more,
	)
}

func sentence(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] + "." }

// paragraphs puts a blank line between the parts that are not empty.
func paragraphs(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, strings.TrimRight(part, "\n")+"\n")
		}
	}
	return strings.Join(kept, "\n")
}

// A row is a command or a flag in the help.
type row struct {
	heading, name, text string
	// aside follows the text, on a line of its own if it does not fit.
	aside string
}

func commandTable(commands []*cli.Command) string {
	var rows []row
	for _, command := range commands {
		rows = append(rows, row{heading: command.Category, name: command.Name, text: command.Usage})
	}
	return table(rows)
}

// table gathers rows under their headings, in the order in which those first appear.
func table(rows []row) string {
	var headings []string
	nameWidth := 0
	for _, r := range rows {
		nameWidth = max(nameWidth, len(r.name))
		if !slices.Contains(headings, r.heading) {
			headings = append(headings, r.heading)
		}
	}
	var sections []string
	for _, heading := range headings {
		section := heading + ":\n"
		for _, r := range rows {
			if r.heading == heading {
				section += r.format(nameWidth)
			}
		}
		sections = append(sections, section)
	}
	return paragraphs(sections...)
}

// format wraps the text in a column to the right of the name.
func (r row) format(nameWidth int) string {
	lead := fmt.Sprintf("%s%-*s  ", indent, nameWidth, r.name)
	room := helpWidth - len(lead)
	lines := wrap(r.text, room)
	last := len(lines) - 1
	if joined := strings.TrimSpace(lines[last] + " " + r.aside); len(joined) <= room {
		lines[last] = joined
	} else {
		lines = append(lines, wrap(r.aside, room)...)
	}
	return lead + strings.Join(lines, "\n"+strings.Repeat(" ", len(lead))) + "\n"
}

func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && len(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Quieten makes an app return its errors, in our words, and leave printing and exiting to its caller.
func Quieten(app *cli.App) {
	app.ErrWriter = io.Discard
	app.ExitErrHandler = func(*cli.Context, error) {}
	app.OnUsageError = usageError
	app.HideHelpCommand = true // FlagsFirst turns it into --help
	quietenCommands(app.Commands)
}

func quietenCommands(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // a file may be called "help"
		quietenCommands(command.Subcommands)
	}
}

func usageError(c *cli.Context, err error, _ bool) error {
	problem := strings.Replace(err.Error(), "for flag -", "for --", 1)
	return fmt.Errorf("%s; see \"%s --help\"", problem, c.Command.HelpName)
}

// Arguments checks how many there are. It returns the first, or "".
func Arguments(c *cli.Context, least, most int) (string, error) {
	switch {
	case c.NArg() < least:
		return "", fmt.Errorf("missing argument: write \"%s %s\"", c.Command.HelpName, c.Command.ArgsUsage)
	case c.NArg() > most:
		return "", fmt.Errorf("unexpected argument %q; see \"%s --help\"", c.Args().Get(most), c.Command.HelpName)
	case slices.Contains(c.Args().Slice(), ""):
		return "", fmt.Errorf("an argument is empty; see \"%s --help\"", c.Command.HelpName)
	}
	return c.Args().First(), nil
}
