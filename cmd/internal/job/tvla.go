package job

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"slxs"
	"slxs/cmd/internal/load"
	"slxs/cmd/internal/notice"
	"slxs/cmd/internal/target"
	"slxs/cmd/internal/tvla"
	"slxs/internal/diag/suggest"
	"slxs/internal/text"
	"slxs/internal/value"
)

// TVLA tests a program on a core for leakage of power.
type TVLA struct {
	Program Input
	Board   target.Choice
	// Vary and Random are each NAME or NAME:BITS, and Shares each NAME=MASK or NAME:BITS=MASK.
	Vary, Shares, Random []string
	// From and To are labels, or "".
	From, To  string
	Traces    int
	Seed      uint64
	MaxCycles uint64
	// SaveDir, if set, takes the traces and a picture.
	SaveDir string
}

// A PowerCheck is a test and its result.
type PowerCheck struct {
	*tvla.Result
	Program    *load.Program
	Experiment tvla.Experiment
	// Saved says that SaveDir has the files. A leak of time leaves no traces that line up.
	Saved bool
}

// Do returns the program with any error after it is loaded.
func (j TVLA) Do(ctx context.Context, listener notice.Listener) (check PowerCheck, err error) {
	check.Program, err = j.Program.Load(listener)
	if err != nil {
		return check, err
	}
	check.Experiment, err = j.experiment(check.Program, listener)
	if err != nil {
		return check, fmt.Errorf("%s: %w", check.Program.Name, err)
	}
	test := tvla.Test{Experiment: check.Experiment, Board: j.Board, Traces: j.Traces}
	if j.SaveDir != "" {
		test.Recorder, err = tvla.NewRecorder()
		if err != nil {
			return check, err
		}
		defer test.Recorder.Close()
	}
	check.Result, err = test.Do(ctx, listener)
	if err != nil || j.SaveDir == "" || check.Peaks == nil {
		return check, err
	}
	if err := test.Recorder.Save(j.SaveDir, j.title(check.Program), check.Result); err != nil {
		return check, err
	}
	check.Saved = true
	return check, nil
}

func (j TVLA) title(p *load.Program) string {
	return fmt.Sprintf("%s: fixed against random %s", text.InputName(p.Name), strings.Join(j.Vary, ", "))
}

func (j TVLA) experiment(p *load.Program, listener notice.Listener) (e tvla.Experiment, err error) {
	e = tvla.Experiment{Program: &p.Program, MaxCycles: j.MaxCycles, Seed: j.Seed}
	e.Vary, err = readInputs(p, j.Vary)
	if err != nil {
		return e, err
	}
	e.Random, err = readInputs(p, j.Random)
	if err != nil {
		return e, err
	}
	var drawn, changed []slxs.Symbol
	for _, input := range slices.Concat(e.Vary, e.Random) {
		drawn = append(drawn, input.Symbol)
	}
	for _, request := range j.Shares {
		share, err := readShare(p, request, slices.Concat(e.Vary, e.Random))
		if err != nil {
			return e, err
		}
		e.Shares = append(e.Shares, share)
		drawn, changed = append(drawn, share.Mask), append(changed, share.Symbol)
	}
	if err := refuseOverlaps(drawn, e.Shares); err != nil {
		return e, err
	}
	warn(listener, p.StaleCopiesOf(slices.Concat(drawn, changed)))
	e.From, err = findLabel(p, j.From)
	if err != nil {
		return e, err
	}
	e.To, err = findLabel(p, j.To)
	return e, err
}

func readInputs(p *load.Program, requests []string) (inputs []tvla.Input, err error) {
	secrets, err := readSecrets(p, requests)
	for _, secret := range secrets {
		inputs = append(inputs, tvla.Input{Symbol: secret.Symbol, Bits: secret.Bits})
	}
	return inputs, err
}

// readShare gives the mask every bit that the input has, or a bit would go unmasked.
func readShare(p *load.Program, request string, drawn []tvla.Input) (tvla.Share, error) {
	name, maskName, hasMask := strings.Cut(request, "=")
	if !hasMask {
		return tvla.Share{}, fmt.Errorf("the share %q has no mask; write NAME=MASK", request)
	}
	secret, err := readSecret(p, p.Image.Memory(), name)
	if err != nil {
		return tvla.Share{}, err
	}
	share := tvla.Share{Input: tvla.Input{Symbol: secret.Symbol, Bits: secret.Bits}}
	for _, input := range drawn {
		if secret.Default && value.Overlap(input.Symbol, share.Symbol) {
			share.Bits = input.Bits
			if input.Symbol != share.Symbol {
				share.Bits = max(input.Bits, secret.Bits)
			}
		}
	}
	share.Mask, err = p.Variable(strings.TrimSpace(maskName))
	if err != nil {
		return share, err
	}
	_, words := share.Words()
	if _, maskWords := share.Mask.Words(); maskWords != words {
		return share, fmt.Errorf("%s has %s, and its mask %s has %d",
			share.Name, text.Count(words, "word"), share.Mask.Name, maskWords)
	}
	return share, nil
}

// refuseOverlaps keeps one draw from undoing another.
func refuseOverlaps(drawn []slxs.Symbol, shares []tvla.Share) error {
	for i, symbol := range drawn {
		for _, other := range drawn[:i] {
			if symbol == other {
				return fmt.Errorf("%s can be only one of varied, random and a mask", symbol.Name)
			}
			if value.Overlap(symbol, other) {
				return fmt.Errorf("%s and %s share a word, which can be only one of varied, random and a mask",
					other.Name, symbol.Name)
			}
		}
	}
	for _, share := range shares {
		for _, other := range shares {
			if value.Overlap(share.Symbol, other.Mask) {
				return fmt.Errorf("%s cannot be both shared and a mask", share.Name)
			}
		}
	}
	return nil
}

func findLabel(p *load.Program, name string) (*slxs.Symbol, error) {
	if name == "" {
		return nil, nil
	}
	var labels []string
	for _, symbol := range p.Names {
		if symbol.Kind == slxs.Label && symbol.Name == name {
			return &symbol, nil
		}
		if symbol.Kind == slxs.Label {
			labels = append(labels, symbol.Name)
		}
	}
	if near := suggest.Closest(name, slices.Values(labels)); near != "" {
		return nil, fmt.Errorf("there is no label %q; did you mean %s?", name, near)
	}
	return nil, fmt.Errorf("there is no label %q", name)
}
