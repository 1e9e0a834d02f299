// Slxs assembles programs for the SLXS one-instruction processor, flashes them to
// an FPGA over a serial port, and compares the board with a reference simulator.
// Run "slxs --help" for the commands.
package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP, os.Interrupt)
	// A second signal is left to kill the process.
	context.AfterFunc(ctx, stop)
	os.Exit(newConsole(os.Stdin, os.Stdout, os.Stderr).main(ctx, os.Args[1:]))
}

func (con *console) main(ctx context.Context, args []string) int {
	app := con.app()
	con.json = wantsJSON(args)
	if isOriginalCall(app, args) {
		return con.finish(ctx, con.original(ctx, args))
	}
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	return con.finish(ctx, err)
}

func (con *console) app() *cli.App {
	app := &cli.App{
		Name:        "slxs",
		HelpName:    "slxs",
		Usage:       "assemble, flash and co-simulate programs for the SLXS processor",
		UsageText:   "slxs COMMAND [arguments] [flags]\nslxs [-i SOURCE] [-f] [-s] [-p NAMES] [-u]",
		Description: "To try it with no board:  slxs cosim aes -p block\n\n" + programHelp + "\n\n" + originalHelp,
		Version:     version(),
		Commands: []*cli.Command{
			con.asmCommand(), con.runCommand(), con.flashCommand(), con.dumpCommand(), con.cosimCommand(),
			con.regressCommand(), con.portsCommand(), con.boardCommand(), con.bitstreamCommand(), con.debugCommand(), con.leaksCommand(),
			con.guestCommand(), con.examplesCommand(), con.completionCommand(),
		},
		Writer:                    con.stdout,
		ErrWriter:                 io.Discard,
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              usageError,
	}
	polish(app.Commands)
	return app
}

// polish gives every command the same handling of bad flags, and frees the argument "help" for files.
func polish(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError, command.HideHelpCommand = usageError, true
		polish(command.Subcommands)
	}
}
