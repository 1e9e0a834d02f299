package board

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"slxs"
	"slxs/internal/testkit/badline"
)

// A filteredLine is the host's end of a line whose way to the board passes a filter.
type filteredLine struct {
	io.Reader
	io.WriteCloser
	filter func([]byte) []byte

	arrivals []time.Time // of each byte from the board
}

func (f *filteredLine) Write(data []byte) (int, error) {
	_, err := f.WriteCloser.Write(f.filter(slices.Clone(data)))
	return len(data), err
}

func (f *filteredLine) Read(data []byte) (int, error) {
	n, err := f.Reader.Read(data)
	f.arrivals = append(f.arrivals, slices.Repeat([]time.Time{time.Now()}, n)...)
	return n, err
}

// busiest returns the most bytes that came from the board within one span.
func (f *filteredLine) busiest(span time.Duration) (most int) {
	first := 0
	for last, arrival := range f.arrivals {
		for arrival.Sub(f.arrivals[first]) > span {
			first++
		}
		most = max(most, last-first+1)
	}
	return most
}

// unblocked lets the writer go on at once, as a USB port does.
func unblocked(to io.WriteCloser) io.WriteCloser {
	writes := make(chan []byte, 1<<12)
	go func() {
		defer to.Close()
		for data := range writes {
			to.Write(data)
		}
	}()
	far, near := io.Pipe()
	go func() {
		defer close(writes)
		for {
			data := make([]byte, 1024)
			n, err := far.Read(data)
			if err != nil {
				return
			}
			writes <- data[:n]
		}
	}()
	return near
}

// A crossing is what became of 2,000 words that were written and read back through a filter.
type crossing struct {
	err     error
	paces   []int
	retries int
	line    *filteredLine
}

func cross(t *testing.T, baud int, filter func([]byte) []byte, options Options) (c crossing) {
	synctest.Test(t, func(t *testing.T) {
		wire := slowLine{baud: baud}
		fromHost, hostOut := io.Pipe()
		fromBoard, boardOut := io.Pipe()
		replies := make(chan []byte, 1024)
		go wire.serve(wire.carry(fromHost), replies)
		go func() {
			defer boardOut.Close()
			for reply := range replies {
				boardOut.Write(reply)
			}
		}()
		c.line = &filteredLine{Reader: wire.carry(fromBoard), WriteCloser: unblocked(hostOut), filter: filter}
		defer func() {
			time.Sleep(time.Minute) // lets the line empty
			io.Copy(io.Discard, c.line.Reader)
		}()

		options.Slowed = func(pace int) { c.paces = append(c.paces, pace) }
		b, err := Connect(t.Context(), c.line, options)
		if err != nil {
			t.Fatal(err)
		}
		defer b.Close()
		var written, read slxs.Memory
		words := Range{0, 2000}
		for i := range words.End {
			written[i] = slxs.Word(61 * i)
		}
		c.err = b.Write(t.Context(), &written, words)
		if c.err == nil {
			c.err = b.Read(t.Context(), &read, words)
		}
		if c.err == nil && read != written {
			t.Error("other words came back")
		}
		c.retries = b.Stats().Retries
	})
	return c
}

func TestLinkFindsThePaceOfABridge(t *testing.T) {
	for _, c := range []struct{ queue, baud, want int }{
		{32, 115_200, 5000}, {16, 115_200, 5000}, {64, 115_200, 5000}, {256, 115_200, 5000},
		{32, 1_000_000, 5000}, {32, 38_400, 2500}, {32, 9600, 625},
	} {
		bridge := badline.Bridge{Queue: c.queue, Baud: c.baud}
		got := cross(t, c.baud, bridge.Take, Options{})
		if got.err != nil || !slices.Equal(got.paces, []int{c.want}) {
			t.Errorf("%+v: got error %v, and the paces %v", c, got.err, got.paces)
		}
	}
}

func TestAStatedPaceLosesNothingAndBoundsTheReplies(t *testing.T) {
	bridge := badline.Bridge{Queue: 32, Baud: 115_200}
	got := cross(t, bridge.Baud, bridge.Take, Options{Pace: 5000, Timeout: 200 * time.Millisecond})
	if got.err != nil || got.retries > 0 || got.paces != nil {
		t.Errorf("got error %v, %d retries and the paces %v", got.err, got.retries, got.paces)
	}
	if most := got.line.busiest(100 * time.Millisecond); most > 700 {
		t.Errorf("%d bytes came back within 0.1 s", most)
	}
}

func TestAStatedPaceThatIsTooFastIsLowered(t *testing.T) {
	bridge := badline.Bridge{Queue: 32, Baud: 19_200}
	got := cross(t, bridge.Baud, bridge.Take, Options{Pace: 5000})
	if got.err != nil || len(got.paces) == 0 {
		t.Errorf("got error %v, and the paces %v", got.err, got.paces)
	}
}

func TestNoiseIsNotTakenForABridge(t *testing.T) {
	for _, oneIn := range []int{2000, 500, 200} {
		random := rand.New(rand.NewPCG(1, 0))
		noise := func(data []byte) []byte {
			return slices.DeleteFunc(data, func(byte) bool { return random.IntN(oneIn) == 0 })
		}
		if got := cross(t, 1_000_000, noise, Options{}); got.retries == 0 || got.paces != nil {
			t.Errorf("one in %d: got %d retries, and the paces %v", oneIn, got.retries, got.paces)
		}
	}
}

func TestAPerfectLineIsNeverPaced(t *testing.T) {
	for _, options := range []Options{{Steady: true}, {Pace: -1}} {
		bridge := badline.Bridge{Queue: 32, Baud: 115_200}
		got := cross(t, bridge.Baud, bridge.Take, options)
		if !errors.Is(got.err, ErrRetries) || got.paces != nil {
			t.Errorf("%+v: got error %v, and the paces %v", options, got.err, got.paces)
		}
	}
}
