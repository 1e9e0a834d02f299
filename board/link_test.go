//go:build unix

package board_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/fixtures"
	"slxs/internal/testkit/badline"
)

// through connects to a new board over line.
func through(t testing.TB, line badline.Line, options board.Options) *board.Board {
	simulated := boardtest.Start(t, boardtest.Model(t))
	proxy := boardtest.NewProxy(t, simulated.Port(), line)
	return boardtest.Connect(t, proxy.Port, options)
}

// cosimAES fails the test on a wrong result, and returns any error of the link.
func cosimAES(t *testing.T, b *board.Board, options cosim.Options) error {
	aes, _ := fixtures.Find("aes")
	program, err := aes.Assemble()
	must(t, err)
	options.MaxCycles = 1e6
	result, err := cosim.Run(t.Context(), b, program.Image, options)
	if err != nil {
		return err
	}
	if !result.Match {
		t.Errorf("want a match, got: %s", result.Explain(program))
	} else if err := aes.Check(program, result.Memory); err != nil {
		t.Errorf("want the fixture's results, got: %v", err)
	}
	return nil
}

func TestOneErrorIn2000Bytes(t *testing.T) {
	t.Parallel()
	line := badline.Line{ToBoard: badline.Noise(1, 2000), ToHost: badline.Noise(2, 2000)}
	b := through(t, line, board.Options{})
	image := boardtest.RandomImage(1, slxs.MemoryWords)
	must(t, b.Flash(t.Context(), image))
	wantMemory(t, b, image)
	must(t, cosimAES(t, b, cosim.Options{Every: 50}))
	if b.Stats().Retries < 100 {
		t.Errorf("got %d retries, want at least 100", b.Stats().Retries)
	}
}

func TestWorseLinesGiveTheRightResultOrNone(t *testing.T) {
	for _, c := range []struct {
		oneIn                  int
		mustFinish, mustGiveUp bool
	}{
		{oneIn: 500, mustFinish: true},
		{oneIn: 150},
		{oneIn: 50},
		{oneIn: 10, mustGiveUp: true},
		{oneIn: 1, mustGiveUp: true},
	} {
		t.Run(fmt.Sprint(c.oneIn), func(t *testing.T) {
			t.Parallel()
			const greetingBytes = 100
			line := badline.Line{
				ToBoard: badline.After(greetingBytes, badline.Noise(3, c.oneIn)),
				ToHost:  badline.After(greetingBytes, badline.Noise(4, c.oneIn)),
			}
			var options board.Options
			if !c.mustFinish {
				options.Timeout = 2 * time.Second
			}
			err := cosimAES(t, through(t, line, options), cosim.Options{})
			switch {
			case err == nil && c.mustGiveUp:
				t.Error("got a result, want the link to give up")
			case err != nil && c.mustFinish:
				t.Errorf("got error %v, want a result", err)
			case err != nil && !blamesTheLine(err):
				t.Errorf("got error %v, want one about damaged frames or silence", err)
			}
		})
	}
}

func blamesTheLine(err error) bool {
	return errors.Is(err, board.ErrRetries) || errors.Is(err, board.ErrSilent)
}

// replayed sends an old frame again after each new one.
func replayed() badline.Filter {
	var decoder wire.Decoder
	var history []wire.Frame
	return func(_ *badline.Proxy, data []byte) (out []byte) {
		for _, b := range data {
			frame, _ := decoder.Feed(b)
			if frame != nil {
				history = append(history, *frame)
				out = frame.Append(out)
				out = history[len(history)/2].Append(out)
			}
		}
		return out
	}
}

func TestRepeatedFramesUndoNothing(t *testing.T) {
	b := through(t, badline.Line{ToBoard: replayed(), ToHost: replayed()}, board.Options{})
	must(t, cosimAES(t, b, cosim.Options{Every: 500}))
}

func TestWordsThatAllNeedEscaping(t *testing.T) {
	image := make(slxs.Image, 4000)
	wire.Unpack(image, bytes.Repeat([]byte{0x7e, 0x7d}, 5000))
	b := boardtest.Board(t)
	must(t, b.Flash(t.Context(), image))
	wantMemory(t, b, image)
	if b.Stats().Retries > 0 {
		t.Errorf("got %d retries, want none", b.Stats().Retries)
	}
}
