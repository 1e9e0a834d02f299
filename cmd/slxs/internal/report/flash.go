package report

import (
	"slxs"
	"slxs/board"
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
