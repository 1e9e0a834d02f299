//go:build unix

package badline

import (
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// A Filter changes the bytes that pass in one direction.
type Filter func(p *Proxy, data []byte) []byte

// A Line describes the way between host and board. The zero value is perfect.
type Line struct {
	ToBoard, ToHost Filter
	Delay           time.Duration // in each direction
	Baud            int           // if not 0, bytes take their time on the wire
}

// A Proxy is a pseudo-terminal that leads, over a Line, to a board's port.
type Proxy struct {
	Port   string
	Master *os.File
	slave  *os.File
	board  io.Closer
}

// Pty returns both ends of a raw pseudo-terminal. Closing the master interrupts its reads.
func Pty(t testing.TB) (master, slave *os.File) {
	t.Helper()
	master, slave, err := pty.Open()
	if err == nil {
		_, err = term.MakeRaw(int(slave.Fd()))
	}
	if err == nil {
		master, err = interruptible(master)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		master.Close()
		slave.Close()
	})
	return master, slave
}

// interruptible replaces a blocking file with one that Go's poller serves.
func interruptible(file *os.File) (*os.File, error) {
	defer file.Close()
	fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err == nil {
		err = unix.SetNonblock(fd, true)
	}
	return os.NewFile(uintptr(fd), file.Name()), err
}

// NewProxy runs a proxy until the test ends.
func NewProxy(t testing.TB, board io.ReadWriteCloser, line Line) *Proxy {
	t.Helper()
	master, slave := Pty(t)
	p := &Proxy{Port: slave.Name(), Master: master, slave: slave, board: board}
	t.Cleanup(p.Unplug)
	go p.carry(board, master, line.ToBoard, line)
	go p.carry(master, board, line.ToHost, line)
	return p
}

// Unplug makes the port vanish, and frees the board's.
func (p *Proxy) Unplug() {
	p.Master.Close()
	p.slave.Close()
	p.board.Close()
}

func (p *Proxy) carry(to io.Writer, from io.Reader, filter Filter, line Line) {
	type packet struct {
		data []byte
		due  time.Time
	}
	packets := make(chan packet, 1<<12)
	defer close(packets)
	go func() {
		for packet := range packets {
			time.Sleep(time.Until(packet.due))
			_, _ = to.Write(packet.data) // an unplugged line loses what is on it
		}
	}()

	var wireFree time.Time
	buffer := make([]byte, 64)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		data := slices.Clone(buffer[:n])
		if filter != nil {
			data = filter(p, data)
		}
		if now := time.Now(); wireFree.Before(now) {
			wireFree = now
		}
		if line.Baud > 0 {
			wireFree = wireFree.Add(time.Duration(BitsPerByte*len(data)) * time.Second / time.Duration(line.Baud))
		}
		packets <- packet{data, wireFree.Add(line.Delay)}
	}
}

// Noise flips, drops or inserts one byte in every oneIn.
func Noise(seed uint64, oneIn int) Filter {
	const flip, drop, insert, kinds = 0, 1, 2, 3
	random := rand.New(rand.NewPCG(seed, 0))
	return func(_ *Proxy, data []byte) (out []byte) {
		for _, b := range data {
			fault := random.IntN(kinds * oneIn)
			switch fault {
			case flip:
				out = append(out, b^1<<random.IntN(8))
			case drop:
			case insert:
				out = append(out, byte(random.Uint32()), b)
			default:
				out = append(out, b)
			}
		}
		return out
	}
}

// After lets that many bytes pass untouched, and then applies filter.
func After(bytes int, filter Filter) Filter {
	return func(p *Proxy, data []byte) []byte {
		if bytes > 0 {
			bytes -= len(data)
			return data
		}
		return filter(p, data)
	}
}
