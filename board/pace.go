package board

import "slxs/board/wire"

const (
	mostWords, fewestWords = 256, 32 // in one frame
	framesInFlight         = 8
	framesBeforeGrowing    = 16
	smallestQueue          = 1024 // holds the largest frame
	roomForProbes          = 256

	// The link is given up once it has needed this many retries more than one
	// in every bytesPerRetry. Beyond that rate a transfer would only crawl.
	spareRetries  = 40
	bytesPerRetry = 400
)

// A pace fits the size of frames, and the amount in flight, to the quality of the line.
type pace struct {
	words  int
	clean  int // frames since the last loss or change of size
	credit int // in bytes; a retry costs bytesPerRetry
}

func newPace() pace { return pace{words: mostWords, credit: spareRetries * bytesPerRetry} }

// admits reports whether these requests may all be in flight. They always fit the board's queue.
func (p *pace) admits(requests []request, queueBytes int) bool {
	total := 0
	for i := range requests {
		total += requests[i].cost()
	}
	return total <= min(queueBytes-roomForProbes, framesInFlight*(wire.PackedBytes(p.words)+2*wire.Overhead))
}

func (p *pace) delivered(bytes int) {
	p.credit = min(p.credit+bytes, spareRetries*bytesPerRetry)
	if p.clean++; p.clean == framesBeforeGrowing {
		p.words, p.clean = min(2*p.words, mostWords), 0
	}
}

// lost records a retry, and reports whether to go on.
func (p *pace) lost() bool {
	p.words, p.clean = max(p.words/2, fewestWords), 0
	p.credit -= bytesPerRetry
	return p.credit >= 0
}
