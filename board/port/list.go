package port

import (
	"cmp"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"slxs/rtl"
)

// Info describes a serial port.
type Info struct {
	Name   string `json:"name"`
	USB    string `json:"usb,omitempty"` // vendor:product
	Serial string `json:"serial,omitempty"`
	// Product is what the USB device calls itself.
	Product string `json:"product,omitempty"`
	// Board is the known board that the USB ids and the product string both point to.
	Board string `json:"board,omitempty"`
	// CouldBe is a known board with these USB ids, when nothing shows whether this is one.
	CouldBe string `json:"could_be,omitempty"`
	// Programming marks the channel that loads the FPGA and does not reach the UART.
	Programming bool `json:"programming_channel"`
	// Candidate marks a port that "auto" would probe.
	Candidate bool `json:"candidate"`
}

// List returns the system's serial ports. It opens none of them.
func List() []Info { return classify(enumerate(), usbChannel) }

// classify sorts the ports, and marks those of known boards.
func classify(found []Info, channelOf func(name string) (int, bool)) []Info {
	named := func(name string) bool {
		return slices.ContainsFunc(found, func(p Info) bool { return p.Name == name })
	}
	ports := []Info{}
	for _, p := range found {
		if twin := deviceName(p.Name, "darwin"); twin != p.Name && named(twin) {
			continue
		}
		channel, known := channelOf(p.Name)
		if !known {
			channel, known = guessChannel(p, found)
		}
		hasKnownIDs := false
		for _, board := range rtl.Boards() {
			if p.USB != board.USB || p.Board != "" || !mentions(p.Product, board.Product) {
				continue
			}
			hasKnownIDs = true
			p.Programming = known && channel != board.Channel
			switch is, couldBe := identify(p, board); {
			case is:
				p.Board, p.CouldBe = board.Name, ""
			case couldBe:
				p.CouldBe = board.Name
			}
		}
		// Without USB ids, macOS's name for an FTDI port is all there is to go on.
		ftdiByName := p.USB == "" && strings.HasPrefix(p.Name, "/dev/cu.usbserial")
		p.Programming = p.Programming || ftdiByName && known && channel == 0
		p.Candidate = (hasKnownIDs || ftdiByName) && !p.Programming
		ports = append(ports, p)
	}
	// By length first, so that COM10 follows COM9.
	slices.SortFunc(ports, func(a, b Info) int {
		return cmp.Or(len(a.Name)-len(b.Name), cmp.Compare(a.Name, b.Name))
	})
	return ports
}

// guessChannel recognises the two ports of a two-channel chip: on Windows their
// serial numbers end in A and B, and on macOS their names end in 0 and 1, or A and B.
func guessChannel(p Info, all []Info) (channel int, known bool) {
	if strings.HasPrefix(p.Name, macModem) {
		return modemChannel(p, all)
	}
	label := func(p Info) string {
		if strings.HasPrefix(p.Name, "/dev/cu.") {
			return p.Name
		}
		return p.Serial
	}
	own := label(p)
	hasOneChannel := func(b rtl.Board) bool { return b.USB == p.USB && b.Channel == 0 }
	if own == "" || slices.ContainsFunc(rtl.Boards(), hasOneChannel) {
		return 0, false
	}
	stem, ending := own[:len(own)-1], own[len(own)-1]
	for _, pair := range []string{"AB", "01"} {
		channel := strings.IndexByte(pair, ending)
		isTwin := func(q Info) bool { return q.USB == p.USB && label(q) == stem+string(pair[1-channel]) }
		if channel >= 0 && slices.ContainsFunc(all, isTwin) {
			return channel, true
		}
	}
	return 0, false
}

const macModem = "/dev/cu.usbmodem"

// modemChannel orders the CDC ports of one device. macOS ends each name with the number of its interface.
func modemChannel(p Info, all []Info) (channel int, known bool) {
	stem := func(p Info) string { return p.Name[:len(p.Name)-1] }
	for _, q := range all {
		if q.Name == p.Name || q.USB != p.USB || q.Serial != p.Serial || stem(q) != stem(p) {
			continue
		}
		known = true
		if q.Name < p.Name {
			channel++
		}
	}
	return channel, known
}

const ftdiVendor = "0403:"

// blankFTDI matches what an FTDI chip is called when the board's maker gave it no name.
var blankFTDI = regexp.MustCompile(`(?i)^$|RS232|FT2?232|USB.*Serial`)

// identify judges a port that has a board's USB ids. Many products share
// a serial chip and its ids, so only the product string is evidence.
func identify(p Info, board rtl.Board) (is, couldBe bool) {
	if mentions(p.Product, board.Name) {
		return true, false
	}
	if board.Product != "" {
		// Boards that share a product's name differ in their FPGA.
		return mentions(p.Product, board.Device), true
	}
	namedOtherwise := strings.HasPrefix(p.USB, ftdiVendor) && !blankFTDI.MatchString(p.Product)
	return false, !namedOtherwise
}

func mentions(product, name string) bool { return strings.Contains(squeeze(product), squeeze(name)) }

func squeeze(name string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
}

// ownRate returns the default rate of the known board on the port of that name, or else rtl.DefaultBaud.
func ownRate(name string, ports []Info, boards []rtl.Board) int {
	return cmp.Or(boardOn(name, ports, boards).Baud, rtl.DefaultBaud)
}

// boardOn returns the known board on the port of that name, or else the zero value.
func boardOn(name string, ports []Info, boards []rtl.Board) rtl.Board {
	p := infoOf(name, ports)
	for _, board := range boards {
		if board.Name == cmp.Or(p.Board, p.CouldBe) {
			return board
		}
	}
	return rtl.Board{}
}

// infoOf returns the listed port of that name, or else the zero value.
func infoOf(name string, ports []Info) Info {
	name = deviceName(name, runtime.GOOS)
	linked, _ := filepath.EvalSymlinks(name) // as for /dev/serial/by-id
	for _, p := range ports {
		if p.Name == name || p.Name == linked {
			return p
		}
	}
	return Info{}
}
