//go:build unix

package board_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"slxs/board"
	"slxs/board/cosim"
	"slxs/board/internal/boardtest"
	"slxs/board/port"
	"slxs/board/wire"
	"slxs/internal/testkit/badline"
	"slxs/rtl"
)

// watchFor returns a filter that changes nothing, and a channel that closes once marker has passed it.
func watchFor(marker []byte) (badline.Filter, <-chan struct{}) {
	passed := make(chan struct{})
	announce := sync.OnceFunc(func() { close(passed) })
	var seen []byte
	return func(_ *badline.Proxy, data []byte) []byte {
		seen = append(seen, data...)
		if bytes.HasSuffix(seen, marker) {
			announce()
		}
		return data
	}, passed
}

func TestJunkFromEarlierClients(t *testing.T) {
	modemProbe := []byte("AT\r\nAT+GCAP\r\n~\x00x\xf0~")
	cutAfterEscape := []byte{0x7e, byte(wire.Fill), 0x04, 0x80, 0, 0, 0x7d}
	watch, passed := watchFor(cutAfterEscape)
	simulated := boardtest.Start(t, boardtest.Model(t))
	proxy := boardtest.NewProxy(t, simulated.Port(), badline.Line{ToBoard: watch})

	killed := newRawClient(t, proxy.Port)
	startEndless(killed)
	unanswered := slices.Concat(killed.frame(wire.Query, 0, 1000, nil), killed.frame(wire.Query, 0, 1000, nil))
	killed.write(modemProbe, unanswered, cutAfterEscape)
	select { // closing discards what has not left
	case <-passed:
	case <-time.After(time.Minute):
		t.Fatalf("the bytes % x did not pass the proxy within a minute", cutAfterEscape)
	}
	killed.line.Close()

	lateHeader := wire.Header{Op: wire.Hello, Reply: true, Number: 0x8888}
	late := wire.Frame{Header: lateHeader, Data: []byte{1, 5, 12, 0, 0, 0, 1}}.Append(nil)
	_, err := proxy.Master.Write(slices.Concat([]byte("OK\r\n"), late, late[:9]))
	must(t, err)
	must(t, cosimAES(t, boardtest.Connect(t, proxy.Port, board.Options{}), cosim.Options{}))
}

func TestRecoversFromACutTransfer(t *testing.T) {
	unplug := func(p *badline.Proxy, _ []byte) []byte {
		p.Unplug()
		return nil
	}
	stopReading := func(*badline.Proxy, []byte) []byte {
		<-t.Context().Done()
		return nil
	}
	for name, c := range map[string]struct {
		cut     badline.Filter
		timeout time.Duration
		want    []error
	}{
		"unplugged":         {unplug, time.Minute, []error{board.ErrClosed}},
		"no longer reading": {stopReading, 2 * time.Second, []error{board.ErrSilent, board.ErrStalled}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			simulated := boardtest.Start(t, boardtest.Model(t))
			image := boardtest.RandomImage(5, 20_000)
			proxy := boardtest.NewProxy(t, simulated.Port(), badline.Line{ToBoard: badline.After(10_000, c.cut)})
			err := boardtest.Connect(t, proxy.Port, board.Options{Timeout: c.timeout}).Flash(t.Context(), image)
			for _, want := range c.want {
				wantError(t, err, want)
			}
			if !strings.HasPrefix(err.Error(), proxy.Port) {
				t.Errorf("got error %q, want it to start with %s", err, proxy.Port)
			}
			proxy.Unplug()
			must(t, boardtest.Connect(t, simulated.Port(), board.Options{}).Flash(t.Context(), image))
		})
	}
}

func TestResetInMidTransfer(t *testing.T) {
	// To the host, a reset is the line switching to a board that has just powered up.
	fresh, err := port.Open(t.Context(), boardtest.Start(t, boardtest.Model(t)).Port(), rtl.DefaultBaud)
	must(t, err)
	defer fresh.Close()
	var once sync.Once
	divert := func(p *badline.Proxy, data []byte) []byte {
		once.Do(func() { go io.Copy(p.Master, fresh) })
		fresh.Write(data)
		return nil
	}
	b := through(t, badline.Line{ToBoard: badline.After(10_000, divert)}, board.Options{})
	wantError(t, b.Flash(t.Context(), boardtest.RandomImage(6, 20_000)), board.ErrReset)
}
