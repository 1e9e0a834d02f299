package cache

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
)

func TestOneBuildServesAllAndAFailedOneLeavesNothing(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	broken := errors.New("broken")
	fill := func(dir string) error { return os.WriteFile(filepath.Join(dir, "f"), []byte("whole"), 0o666) }
	fillAndFail := func(dir string) error { return errors.Join(fill(dir), broken) }
	if _, err := Dir(t.Context(), "k", fillAndFail); !errors.Is(err, broken) {
		t.Fatal(err)
	}
	var builds atomic.Int32
	var users sync.WaitGroup
	for range 8 {
		users.Go(func() {
			dir, err := Dir(t.Context(), "k", func(dir string) error { builds.Add(1); return fill(dir) })
			if data, _ := os.ReadFile(filepath.Join(dir, "f")); err != nil || string(data) != "whole" {
				t.Errorf("%q, %v", data, err)
			}
		})
	}
	if users.Wait(); builds.Load() != 1 {
		t.Errorf("%d builds", builds.Load())
	}
}

func TestTrackedNeverReusesABuildWithUnknownInputs(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	for want := range byte(3) {
		dir, err := Tracked(t.Context(), "test", nil, func(dir string) (Inputs, error) {
			if err := os.WriteFile(filepath.Join(dir, "result"), []byte{want}, 0o666); err != nil {
				return Inputs{}, err
			}
			return Inputs{}, ErrInputsUnknown
		})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := os.ReadFile(filepath.Join(dir, "result")); err != nil || got[0] != want {
			t.Fatalf("got the result of build %v, want %d; error %v", got, want, err)
		}
	}
}

func TestTrackedBuildsOncePerContent(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	input := filepath.Join(t.TempDir(), "a.vh")
	builds := 0
	for step, want := range []int{1, 2, 2, 2} {
		if err := os.WriteFile(input, []byte{byte(step % 2)}, 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := Tracked(t.Context(), "test", nil, func(dir string) (Inputs, error) {
			builds++
			return Inputs{Paths: []string{input}}, os.WriteFile(filepath.Join(dir, "f"), nil, 0o666)
		})
		if err != nil || builds != want {
			t.Fatalf("step %d: %d builds, want %d; error %v", step, builds, want, err)
		}
	}
}
