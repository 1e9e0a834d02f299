package report

import (
	"strconv"
	"strings"

	"slxs"
	"slxs/board"
	"slxs/board/port"
	"slxs/cmd/internal/job"
	"slxs/cmd/slxs/internal/console"
	"slxs/internal/text"
)

// trafficJSON is what has crossed the link since it was opened.
type trafficJSON struct {
	BytesSent     int `json:"bytes_sent"`
	BytesReceived int `json:"bytes_received"`
	Retries       int `json:"retries"`
}

func traffic(stats board.Stats) trafficJSON {
	return trafficJSON{BytesSent: stats.BytesSent, BytesReceived: stats.BytesReceived, Retries: stats.Retries}
}

type flashJSON struct {
	Port     string `json:"port"`
	Verified bool   `json:"verified"`
	Written  int    `json:"words_written"`
	trafficJSON
	*runJSON
}

// Verified says that a board holds its program.
func Verified(con *console.Console, f *job.Flashed) {
	words := text.Count(len(f.Program.Image), "word")
	bytes := text.Count(f.Traffic.BytesSent+f.Traffic.BytesReceived, "byte")
	con.Printf("flashed %s to %s and verified the whole memory (%s on the wire, retries: %d)",
		words, f.Port, bytes, f.Traffic.Retries)
	if kept := slxs.MemoryWords - f.Written; kept > 0 {
		con.Printf("wrote %s, and left %s that the board held already",
			text.Count(f.Written, "word"), text.Count(kept, "word"))
	}
}

// Flash shows what follows Verified. It returns an error if a run did not halt.
func Flash(con *console.Console, f *job.Flashed) error {
	out := flashJSON{Port: f.Port, Verified: true, Written: f.Written, trafficJSON: traffic(f.Traffic)}
	if f.Ending == nil {
		con.PrintJSON(out)
		return nil
	}
	out.runJSON = showEnding(con, f.Ending)
	con.PrintJSON(out)
	return f.Ending.Err()
}

type portsJSON struct {
	Ports []port.Info `json:"ports"`
}

func aboutPort(p port.Info) string {
	var words []string
	if p.Board != "" {
		words = append(words, p.Board)
	} else if p.Product != "" {
		words = append(words, strconv.Quote(p.Product))
	}
	if p.CouldBe != "" {
		words = append(words, "could be "+p.CouldBe)
	}
	if p.Programming {
		words = append(words, "(programming channel)")
	}
	return strings.Join(words, " ")
}

// Ports lists serial ports.
func Ports(con *console.Console, ports []port.Info) {
	for _, p := range ports {
		mark := " "
		if p.Candidate {
			mark = "*"
		}
		con.Printf("%s", strings.TrimRight(mark+" "+p.Name+"  "+p.USB+"  "+aboutPort(p), " "))
	}
	if len(ports) == 0 {
		con.Notef(`no serial ports; with no board, "slxs board serve" simulates one`)
	}
	con.PrintJSON(portsJSON{Ports: ports})
}
