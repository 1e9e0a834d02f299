// Slxs assembles programs for the SLXS one-instruction processor, flashes them to
// an FPGA over a serial port, and compares the board with a reference simulator.
// Run "slxs --help" for the commands.
//
// Each command reads its flags into a job, does the job, and hands the result to a report.
package main

import (
	"context"
	"os"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/urfave/cli/v2"

	"slxs/cmd/slxs/internal/cmdline"
	"slxs/cmd/slxs/internal/console"
	"slxs/cmd/slxs/internal/original"
	"slxs/internal/interrupt"
)

func main() {
	con := console.New(os.Stdin, os.Stdout, os.Stderr)
	args := os.Args[1:]
	con.JSON = cmdline.WantsJSON(args)
	ctx := watchSignals(con)
	os.Exit(con.Finish(ctx, dispatch(ctx, con, args)))
}

func dispatch(ctx context.Context, con *console.Console, args []string) error {
	app := newApp(con)
	if isOriginalCall(app, args) {
		call, err := original.Parse(args)
		if err != nil {
			return err
		}
		if !call.Help {
			return call.Do(ctx, con)
		}
		args = []string{"--help"}
	}
	line, err := cmdline.FlagsFirst(app, args)
	if err != nil {
		return err
	}
	ctx = context.WithValue(ctx, givenKey{}, line.Given)
	return app.RunContext(ctx, append([]string{app.Name}, line.Args...))
}

// isOriginalCall reports whether args are flags with no command. A source may be named like a command.
func isOriginalCall(app *cli.App, args []string) bool {
	if len(args) == 0 || !cmdline.IsFlag(args[0]) || args[0] == "--version" || args[0] == "-v" {
		return false
	}
	_, err := original.Parse(args)
	return err == nil || !slices.ContainsFunc(args, func(arg string) bool { return app.Command(arg) != nil })
}

func commands() []*cli.Command {
	return slices.Concat(
		cmdline.Group("Write and run programs",
			examplesCommand(), asmCommand(), runCommand(), debugCommand(), guestCommand()),
		cmdline.Group("Check programs", testCommand(), leaksCommand(), tvlaCommand()),
		cmdline.Group("Check hardware", cosimCommand(), regressCommand(), proveCommand()),
		cmdline.Group("Use a board",
			bitstreamCommand(), portsCommand(), flashCommand(), dumpCommand(), boardCommand()),
		cmdline.Group("Set up", completionCommand()),
	)
}

const gettingStarted = `To try it with no board:  slxs cosim aes -p block

Run "slxs COMMAND --help" for a command's flags and an example, or "slxs --version" for the version.`

func newApp(con *console.Console) *cli.App {
	app := &cli.App{
		Name:        "slxs",
		HelpName:    "slxs",
		Usage:       "assemble, flash and co-simulate programs for the SLXS processor",
		UsageText:   "slxs COMMAND [arguments] [flags]",
		Description: gettingStarted + "\n\n" + original.Help,
		Version:     version(),
		Commands:    commands(),
		Writer:      con,
		// A list's values are one value of --set.
		DisableSliceFlagSeparator: true,
	}
	cmdline.Quieten(app)
	return app
}

// action gives a command the console, which is the app's writer, once its inputs and outputs are known not to clash.
func action(do func(*cli.Context, *console.Console) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		con := c.App.Writer.(*console.Console)
		con.JSON = c.Bool("json") // until now it was a guess
		if err := claimOutputs(c, con); err != nil {
			return err
		}
		if err := checkStdin(c); err != nil {
			return err
		}
		warnOfUnusedFlags(c, con)
		warnOfOldData := watchData(c, con)
		err := do(c, con)
		if err != nil {
			warnOfOldData()
		}
		return err
	}
}

// watchSignals returns a context that ends at the first signal.
// A command that does not notice, because it is blocked or busy, is then ended from here.
func watchSignals(con *console.Console) context.Context {
	ctx, stop := interrupt.On(context.Background(), syscall.SIGTERM, syscall.SIGHUP, os.Interrupt)
	context.AfterFunc(ctx, func() {
		stop() // a second signal is left to kill the process
		con.StopWaiting()
		interrupt.Exit(con.Abandon)
	})
	return ctx
}

// release is set by "make dist" and "make install".
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
