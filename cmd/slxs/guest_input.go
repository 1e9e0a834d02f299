package main

import (
	"bufio"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"slxs/guest"
	"slxs/internal/text"
)

func (con *console) guestInput(c *cli.Context) (input []byte, err error) {
	switch path := c.String("input-file"); {
	case c.IsSet("input") && c.IsSet("input-file"):
		return nil, errors.New("--input clashes with --input-file; leave one out")
	case path == "-":
		input, err = io.ReadAll(io.LimitReader(con.stdin, guest.MaxInput+1))
	case c.IsSet("input-file"):
		input, err = text.ReadFile(path)
	default:
		digits := strings.TrimPrefix(strings.Join(strings.Fields(c.String("input")), ""), "0x")
		if input, err = hex.DecodeString(digits); err != nil {
			err = fmt.Errorf("--input %q is not pairs of hexadecimal digits, such as 48690a", text.Clip(digits, 40))
		}
	}
	if len(input) > guest.MaxInput {
		err = fmt.Errorf("the input is larger than the limit of %s", text.Count(guest.MaxInput, "byte"))
	}
	return input, err
}

// typedLines gives the first byte of each line, as the Fortis emulator does.
type typedLines struct {
	ctx context.Context
	in  *bufio.Reader
}

func (t typedLines) ReadByte() (byte, error) {
	line, err := awaitLine(t.ctx, func() (string, error) { return t.in.ReadString('\n') })
	if line == "" {
		return 0, err
	}
	return line[0], nil
}
