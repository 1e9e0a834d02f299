package port_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/internal/telnet"
	"slxs/board/port"
	"slxs/internal/testkit/badline"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

func listenOnLoopback(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener
}

// freeAddress holds back other tests' children meanwhile, since one would keep the socket open until its exec.
func freeAddress(t *testing.T) *net.TCPAddr {
	t.Helper()
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	listener := listenOnLoopback(t)
	listener.Close()
	return listener.Addr().(*net.TCPAddr)
}

// ser2net shares a device until the test ends, and returns the address.
func ser2net(t *testing.T, accepter, device string) string {
	t.Helper()
	program, err := exec.LookPath("/usr/sbin/ser2net") // not on the PATH of most users
	if err != nil {
		program = "ser2net"
		tooltest.Need(t, program)
	}
	free := freeAddress(t)
	config := fmt.Sprintf("connection: &board\n  accepter: %s,127.0.0.1,%d\n"+
		"  connector: serialdev(nouucplock),%s,9600n81,local\n", accepter, free.Port, device)
	dir := tooltest.Workspace(t, map[string][]byte{"ser2net.yaml": []byte(config)})
	server := exec.CommandContext(t.Context(), program, "-n", "-c", dir+"/ser2net.yaml")
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { server.Wait() })
	// A trial connection would make the port busy, so look for the listening socket.
	listening := fmt.Appendf(nil, "0100007F:%04X 00000000:0000 0A", free.Port)
	for range 6000 {
		sockets, _ := os.ReadFile("/proc/net/tcp")
		if bytes.Contains(sockets, listening) {
			return free.String()
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("ser2net does not listen")
	return ""
}

func TestSer2netCarriesEveryByte(t *testing.T) {
	for scheme, accepter := range map[string]string{"tcp://": "tcp", "rfc2217://": "telnet(rfc2217),tcp"} {
		t.Run(accepter, func(t *testing.T) {
			t.Parallel()
			name := scheme + ser2net(t, accepter, boardtest.Start(t, boardtest.Model(t)).Port())
			b, image := boardtest.Connect(t, name, board.Options{}), boardtest.RandomImage(1, 3000)
			if err := b.Flash(t.Context(), image); err != nil {
				t.Fatal(err)
			}
			if equal, err := b.Equals(t.Context(), image.Memory()); !equal || b.Stats().Retries > 0 {
				t.Errorf("equal: %v, %v, %+v", equal, err, b.Stats())
			}
			expectError(t, name, "busy", "ser2net")
		})
	}
}

func TestSer2netInAnotherMode(t *testing.T) {
	for _, c := range []struct{ scheme, accepter, want string }{
		{"tcp://", "telnet(rfc2217),tcp", "use rfc2217://127.0.0.1:"},
		{"rfc2217://", "tcp", "use tcp://127.0.0.1:"},
		{"rfc2217://", "telnet,tcp", "does not agree to RFC 2217"},
	} {
		t.Run(c.accepter, func(t *testing.T) {
			t.Parallel()
			_, slave := badline.Pty(t)
			expectErrorWithin(t, shortTimeout, c.scheme+ser2net(t, c.accepter, slave.Name()), c.want)
		})
	}
}

func TestSer2netAtTheWrongRate(t *testing.T) {
	t.Parallel()
	const longerThanATrial = 200 * time.Millisecond
	server := ser2net(t, "telnet(rfc2217),tcp", boardAt115200(t))
	expectAdviceFor115200(t, "rfc2217://"+distant(t, server, longerThanATrial))
}

// distant returns an address that leads to server, and delays each message of its clients.
func distant(t *testing.T, server string, delay time.Duration) string {
	listener := listenOnLoopback(t)
	relay := func(client net.Conn) {
		defer client.Close()
		onward, err := net.Dial("tcp", server)
		if err != nil {
			return
		}
		defer onward.Close()
		go func() {
			io.Copy(client, onward)
			client.Close()
		}()
		for {
			data := make([]byte, 4096)
			n, err := client.Read(data)
			if err != nil {
				return
			}
			time.Sleep(delay)
			onward.Write(data[:n])
		}
	}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go relay(client)
		}
	}()
	return listener.Addr().String()
}

func TestTelnetSetupFollowsTheTimeout(t *testing.T) {
	t.Parallel()
	server := ser2net(t, "telnet(rfc2217),tcp", boardtest.Start(t, boardtest.Model(t)).Port())
	name := "rfc2217://" + distant(t, server, 1100*time.Millisecond)
	if err := tryConnect(t, name, time.Minute); err != nil {
		t.Error(err)
	}
}

func TestTelnetSetupGivesUp(t *testing.T) {
	silent := "rfc2217://" + listenOnLoopback(t).Addr().String()
	_, err := port.Connect(t.Context(), silent, rtl.DefaultBaud, board.Options{Timeout: time.Millisecond})
	if !errors.Is(err, telnet.ErrNotTelnet) {
		t.Error(err)
	}
}

func TestSer2netWithoutItsDevice(t *testing.T) {
	for scheme, accepter := range map[string]string{"tcp://": "tcp", "rfc2217://": "telnet(rfc2217),tcp"} {
		err := expectError(t, scheme+ser2net(t, accepter, "/dev/no-such-port"), "Device open failure")
		var farewell *telnet.ClosedError
		if !errors.As(err, &farewell) {
			t.Errorf("the cause is not in the chain of: %v", err)
		}
	}
}

func TestInterruptEndsTelnetSetup(t *testing.T) {
	listener := listenOnLoopback(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		defer client.Close()
		client.Read(make([]byte, 1))
		cancel()
		<-t.Context().Done()
	}()
	_, err := port.Open(ctx, "rfc2217://"+listener.Addr().String(), rtl.DefaultBaud)
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
