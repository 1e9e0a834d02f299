//go:build unix

package board_test

import (
	"slices"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/internal/boardtest"
	"slxs/board/wire"
	"slxs/internal/testkit/badline"
	"slxs/internal/testkit/plant"
)

// update returns the words written, once the board is seen to be as after a Flash.
func update(t testing.TB, b *board.Board, image slxs.Image) (written int) {
	t.Helper()
	written, err := b.Update(t.Context(), image)
	must(t, err)
	wantFlashed(t, b, image)
	return written
}

// meteredUpdate is update, and returns the bytes used too.
func meteredUpdate(t *testing.T, b *board.Board, meter *badline.Meter, image slxs.Image) (written, bytes int) {
	t.Helper()
	var err error
	bytes = meter.Cost(func() { written, err = b.Update(t.Context(), image) })
	must(t, err)
	wantFlashed(t, b, image)
	return written, bytes
}

func wantFlashed(t testing.TB, b *board.Board, image slxs.Image) {
	t.Helper()
	state, err := b.Query(t.Context())
	must(t, err)
	if state != (wire.State{}) {
		t.Errorf("got state %+v, want all zero", state)
	}
	equal, err := b.Equals(t.Context(), image.Memory())
	must(t, err)
	if !equal {
		t.Error("the board's hash is not that of the image")
	}
}

// flipped returns a copy of image in which the words from addr on are xored with masks.
func flipped(image slxs.Image, addr int, masks ...slxs.Word) slxs.Image {
	image = slices.Clone(image)
	for i, mask := range masks {
		image[addr+i] ^= mask
	}
	return image
}

func TestUpdateSendsOnlyWhatDiffers(t *testing.T) {
	b, meter := boardtest.Metered(t)
	image := boardtest.RandomImage(1, slxs.MemoryWords)
	if written, bytes := meteredUpdate(t, b, meter, image); written != slxs.MemoryWords || bytes > 150_000 {
		t.Errorf("cold: %d words in %d bytes, want all in at most 150,000", written, bytes)
	}
	for addr, want := range map[int]int{0: 64, 8192: 85, 65535: 85} { // 8192 is in a sample
		image = flipped(image, addr, slxs.TopBit)
		if written, bytes := meteredUpdate(t, b, meter, image); written != want || bytes > 1600 {
			t.Errorf("word %d: %d words in %d bytes, want %d in at most 1,600", addr, written, bytes, want)
		}
	}
	for addr := 700; addr < slxs.MemoryWords; addr += 3000 {
		image[addr] ^= 1
	}
	if _, bytes := meteredUpdate(t, b, meter, image); bytes > 15_000 {
		t.Errorf("22 scattered words took %d bytes, want at most 15,000", bytes)
	}
	if _, bytes := meteredUpdate(t, b, meter, image[:30_000]); bytes > 1600 {
		t.Errorf("dropping the end took %d bytes, want at most 1,600", bytes)
	}
}

func TestUpdateCostsLittleMoreWhenItCannotHelp(t *testing.T) {
	b, meter := boardtest.Metered(t)
	for _, words := range []int{0, 100, 4000, 4600, 9000} {
		image := boardtest.RandomImage(2, words)
		plain := meter.Cost(func() { must(t, b.Flash(t.Context(), image)) })
		for addr := 0; addr < words; addr += 60 { // most samples match, and nearly every block differs
			image[addr] ^= 1
		}
		if _, bytes := meteredUpdate(t, b, meter, image); bytes > plain*105/100 {
			t.Errorf("%d words took %d bytes, and %d with Flash", words, bytes, plain)
		}
	}
}

func TestUpdateFindsChangesThatCancelInTheHash(t *testing.T) {
	const topBitsThatCancel = 0x009912358a56f901 // and bit 64
	topBits := []slxs.Word{64: slxs.TopBit}
	for i := range 64 {
		topBits[i] = slxs.Word(uint64(topBitsThatCancel)>>i&1) * slxs.TopBit
	}
	b := boardtest.Board(t)
	image := boardtest.RandomImage(3, 6000)
	update(t, b, image)
	for _, masks := range [][]slxs.Word{{0x17509, 0x47b3, 0x4c6e, 0x783}, topBits} {
		changed := flipped(image, 2050, masks...)
		if wire.HashWords(changed) != wire.HashWords(image) {
			t.Fatalf("%x does not cancel", masks)
		}
		image = changed
		update(t, b, image)
		got := new(slxs.Memory)
		must(t, b.Read(t.Context(), got, board.Range{End: len(image)}))
		if *got != *image.Memory() {
			t.Errorf("the change %x was not written", masks)
		}
	}
}

func TestUpdateWritesEverythingIfTheCoreIsWrong(t *testing.T) {
	fault := plant.Edit{File: "slxs_core.v", Old: "diff_q ^ word0_i;", New: "diff_q | word0_i;"}
	b := boardtest.Board(t, fault)
	image := boardtest.RandomImage(4, 6000)
	update(t, b, image)
	if written := update(t, b, flipped(image, 99, 1)); written != slxs.MemoryWords {
		t.Errorf("wrote %d words, want all", written)
	}
}

func TestUpdateNoticesBadMemory(t *testing.T) {
	b := boardtest.Board(t, stuckBit)
	image := boardtest.RandomImage(5, 40_000)
	const stuck = 9999 * slxs.RowWords
	for addr := stuck; addr < stuck+slxs.RowWords; addr++ {
		image[addr] |= slxs.TopBit
	}
	update(t, b, image)
	_, err := b.Update(t.Context(), flipped(image, stuck, slxs.TopBit))
	wantError(t, err, board.ErrVerify)
}

func TestUpdateUndoesARunOnANoisyLine(t *testing.T) {
	simulated := boardtest.Start(t, boardtest.Model(t))
	image := boardtest.RandomImage(6, 20_000)
	copy(image, boardtest.Assemble(t, boardtest.Endless).Image)
	first := boardtest.Connect(t, simulated.Port(), board.Options{})
	update(t, first, image)
	first.Close()

	line := badline.Line{ToBoard: badline.Noise(1, 500), ToHost: badline.Noise(2, 500)}
	b := boardtest.Connect(t, boardtest.NewProxy(t, simulated.Port(), line).Port, board.Options{})
	_, err := b.Run(t.Context(), 1000, nil)
	must(t, err)
	if written := update(t, b, flipped(image, 12_345, 1)); written != 128 || b.Stats().Retries == 0 {
		t.Errorf("wrote %d words with %d retries, want 128 with some", written, b.Stats().Retries)
	}
}

func BenchmarkUpdateOneWord(b *testing.B) {
	noisy := badline.Line{ToBoard: badline.Noise(1, 2000), ToHost: badline.Noise(2, 2000)}
	for name, line := range map[string]badline.Line{"clean": {}, "noisy": noisy} {
		b.Run(name, func(b *testing.B) {
			proxy := boardtest.NewProxy(b, boardtest.Start(b, boardtest.Model(b)).Port(), line)
			image := boardtest.RandomImage(1, slxs.MemoryWords)
			flash := func() (bytes int) {
				client := boardtest.Connect(b, proxy.Port, board.Options{})
				defer client.Close()
				_, err := client.Update(b.Context(), image)
				must(b, err)
				return traffic(client)
			}
			cold, total, most := flash(), 0, 0
			for addr := 0; b.Loop(); addr = (addr + 9973) % len(image) {
				image[addr] ^= 1
				bytes := flash()
				total += bytes
				most = max(most, bytes)
			}
			b.ReportMetric(float64(cold), "cold-bytes")
			b.ReportMetric(float64(total/b.N), "mean-bytes")
			b.ReportMetric(float64(most), "most-bytes")
		})
	}
}
