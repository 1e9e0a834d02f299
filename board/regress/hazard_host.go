package regress

import (
	"math/rand/v2"
	"slices"

	"slxs"
	"slxs/board/internal/conformance"
)

// The host's hazards aim at what a core keeps from one run to the next. In each scene the core reads or writes a
// watched word and its run ends. The host changes that word or a neighbour, and the next run reads the word again.

// A pause is what lies between the two runs of a scene.
type pause struct {
	name        string
	halts, sets bool
}

var pauses = []pause{
	{name: "stop"},
	{name: "halt", halts: true},
	{name: "stop-and-set", sets: true},
	{name: "halt-and-set", halts: true, sets: true},
}

// A scene is one such case.
type scene struct {
	read    int  // which of an instruction's seven reads gets the word
	written bool // the first run writes the word, and does not only read it
	pause   int
	// before counts the instructions from that one to the pause, and after those from there to the reader.
	before, after int
	// company is allDiffer, allSame or loyal. It also shapes the instruction that the first run only looks at.
	company company
	fills   bool      // the host uses Fill, not Write
	flip    slxs.Addr // the host writes to the word's address, xor this
}

func hostTests() (tests []Test) {
	for index, p := range pauses {
		tests = append(tests, sceneTest("hazard/host-"+p.name, func() []scene { return sameWordScenes(index) }))
	}
	return append(tests, sceneTest("hazard/host-neighbours", neighbourScenes), ordersTest())
}

func sceneTest(name string, scenes func() []scene) Test {
	return scriptTest(name, func(coverage *Coverage) (parts []conformance.Script) {
		random := rand.New(rand.NewPCG(1, 1))
		for _, s := range scenes() {
			parts = append(parts, newStage(s, random).script())
			coverage.markScene(s)
		}
		return parts
	})
}

// sameWordScenes try each company where the least comes between the two accesses, and then each distance.
func sameWordScenes(pause int) (scenes []scene) {
	shapes := []scene{
		{before: 1, after: 1, company: allDiffer},
		{before: 1, after: 1, company: loyal},
		{before: 1, after: 1, company: allSame},
		{before: 1, after: 1, company: loyal, fills: true},
		{before: 1, after: 2, company: allSame, fills: true},
		{before: 1, after: 3, company: loyal},
		{before: 1, after: 4, company: allDiffer},
		{before: 2, after: 1, company: allDiffer, fills: true},
		{before: 3, after: 1, company: allDiffer},
		{before: 4, after: 1, company: allDiffer, fills: true},
	}
	for _, s := range shapes {
		for read := range readCount {
			for _, written := range []bool{false, true} {
				s.pause, s.read, s.written = pause, read, written
				scenes = append(scenes, s)
			}
		}
	}
	return scenes
}

// neighbourScenes try each read, bit and distance. The other choices take turns, but at distance 1 the word is both
// read and written, in a company that leaves it even in a cache of one entry.
func neighbourScenes() (scenes []scene) {
	shapes := []scene{
		{after: 1, company: loyal},
		{after: 1, company: allSame, written: true, fills: true},
		{after: 2, company: loyal, written: true},
		{after: 3, company: loyal, fills: true},
		{after: 4, company: allDiffer},
	}
	for turn, s := range shapes {
		for read := range readCount {
			for bit := range addressBits {
				s.read, s.flip, s.before = read, 1<<bit, 1
				s.pause = (turn + read + bit) % len(pauses)
				scenes = append(scenes, s)
			}
		}
	}
	return scenes
}

var pauseBins = cross(readNames, []string{"read", "written"}, pauseNames(), distances("read again"))

func pauseNames() (names []string) {
	for _, p := range pauses {
		names = append(names, p.name)
	}
	return names
}

func (c *Coverage) markScene(s scene) {
	after := s.after - 1
	switch {
	case s.flip == 0:
		bin := crossed(crossedWithFlag(s.read, s.written), s.pause, len(pauses))
		c.group(hostWrites).mark(crossed(bin, after, longestDistance))
	case s.read < firstOperand:
		c.group(hostNearCode).markNear(s.read, 0, s.flip, after)
	default:
		c.group(hostNear).markNear(s.read-firstOperand, 0, s.flip, after)
	}
}

// The groups of bins that only the host's tests fill.
const (
	hostWrites   = "host writes"
	hostNear     = "host near"
	hostNearCode = "host code"
	hostOrders   = "host orders"
)

// byScript sorts no instruction.
func byScript(*sample, *binSet) {}

func (c *Coverage) group(name string) *binSet {
	return &c.hit[slices.IndexFunc(coverGroups[:], func(g coverGroup) bool { return g.name == name })]
}
