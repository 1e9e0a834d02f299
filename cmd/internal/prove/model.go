package prove

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs/board"
	"slxs/cmd/internal/failure"
	"slxs/cmd/internal/prove/aig"
	"slxs/cmd/internal/target"
	"slxs/internal/tool"
	"slxs/internal/tool/yosys"
	"slxs/rtl"
	"slxs/rtl/formal"
)

// A model is the core inside the contract, as one circuit.
type model struct {
	circuit *aig.Circuit
	// text is the circuit as Yosys wrote it, and so all that a verdict depends on but the clocks.
	text []byte
	// clocks is what the design states for an instruction, or 0 for any.
	clocks int
}

// ErrNoClocks means that neither Yosys nor the simulated board gave the stated clocks.
var ErrNoClocks = errors.New("cannot tell how many clocks the design states for an instruction")

const (
	coreModule   = "slxs_core"
	contractFile = "formal/slxs_contract.v"
	techmapFile  = "formal/techmap.v"

	ownMap = "techmap -max_iter 1 -map " + techmapFile

	// asBuilt runs no pass that could take an x for a convenient value, before each is made a free input.
	// A property in the user's code is dropped, since an assumption would hide runs.
	asBuilt = "setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; proc -noopt; flatten; " +
		"delete t:$assert t:$assume t:$cover t:$live t:$fair t:$check t:$print t:$scopeinfo; " +
		"opt_clean; memory_collect; memory_map; setundef -undriven -anyseq; opt_clean; " +
		"write_json core.json; write_rtlil core.il"
	// hasNoLoop checks single gates, since in whole words a carry chain looks like a loop.
	hasNoLoop = "copy slxs_core gates; techmap gates; check -assert gates; delete gates; "
	// inContract gives each register with no initial value a free one.
	inContract = "hierarchy -top slxs_contract; read_rtlil core.il; " + hasNoLoop +
		"hierarchy -check -top slxs_contract; proc -noopt; flatten; opt_clean; async2sync; dffunmap; " +
		ownMap + "; setundef -undriven -anyseq; techmap; setundef -undriven -anyseq; insbuf o:*; " +
		ownMap + "; aigmap; write_aiger -ascii -zinit -map model.map model.aag"
)

// A system is what the design's slxs_system says of its core.
type system struct {
	// core is the module's name, which holds any parameters that the system gives it.
	core   string
	clocks int
}

func buildModel(ctx context.Context, t *target.Target, anyClocks bool) (*model, error) {
	found, err := readSystem(ctx, t.Project())
	if err != nil {
		return nil, err
	}
	core, err := readCore(ctx, t.Project(), found, t.Listener().Step)
	if err != nil {
		return nil, err
	}
	m := new(model)
	if !anyClocks {
		m.clocks, err = statedClocks(ctx, t, found)
		if err != nil {
			return nil, err
		}
	}
	design := yosys.Design{Sources: []string{contractFile}}
	design.Supplied = map[string][]byte{contractFile: formal.Contract, techmapFile: formal.Techmap, "core.il": core}
	job := yosys.Job{Kind: "contract", Design: design, Top: "slxs_contract", Script: inContract}
	job.Outputs = []string{"model.aag", "model.map"}
	result, err := yosys.Run(ctx, job)
	if err != nil {
		return nil, err
	}
	m.text, err = result.ReadFile("model.aag")
	if err != nil {
		return nil, err
	}
	names, err := result.ReadFile("model.map")
	if err != nil {
		return nil, err
	}
	m.circuit, err = aig.Parse(m.text, names)
	return m, err
}

// statedClocks asks the simulated board, if Yosys has not kept the monitor's parameter.
func statedClocks(ctx context.Context, t *target.Target, found system) (clocks int, err error) {
	if found.clocks > 0 {
		return found.clocks, nil
	}
	err = t.PowerUp(ctx, target.Boot{Quiet: true}, func(b *board.Board) error {
		clocks = b.Info().ClocksPerCycle
		return nil
	})
	if err != nil {
		return 0, fmt.Errorf("%w: %v", ErrNoClocks, err)
	}
	return clocks, nil
}

func designOf(p *rtl.Project) yosys.Design {
	return yosys.Design{
		Root: p.Root, Files: p.Files, IncludeDirs: p.IncludeDirs,
		LibraryFiles: p.LibraryFiles, LibraryDirs: p.LibraryDirs, LibraryExtensions: p.LibraryExtensions,
		Defines: p.Defines, Languages: p.Languages,
		Family:   "ice40", // so that one of its cells is refused with its line
		Supplied: p.Sources,
		Sources:  p.Sources.Design(),
	}
}

// A module is what Yosys's JSON has of one.
type module struct {
	Attributes map[string]string
	Parameters map[string]string `json:"parameter_default_values"`
	Ports      map[string]struct{ Bits []json.RawMessage }
	Cells      map[string]cell
}

type cell struct {
	Type        string
	Attributes  struct{ Src string }
	Parameters  map[string]string
	Directions  map[string]string `json:"port_directions"`
	Connections map[string][]json.RawMessage
}

func readModules(result *yosys.Result, file string) (map[string]module, error) {
	data, err := result.ReadFile(file)
	if err != nil {
		return nil, err
	}
	var design struct{ Modules map[string]module }
	if err := json.Unmarshal(data, &design); err != nil {
		return nil, fmt.Errorf("cannot read what Yosys wrote: %w", err)
	}
	return design.Modules, nil
}

// readSystem finds the core as the system has it, since a parameter may make it another.
func readSystem(ctx context.Context, project *rtl.Project) (found system, err error) {
	job := yosys.Job{Kind: "system", Design: designOf(project), Top: "slxs_system", Outputs: []string{"system.json"}}
	job.KeepModules = true
	job.Script = "hierarchy -top slxs_system; blackbox *; write_json system.json"
	result, err := yosys.Run(ctx, job)
	if err != nil {
		return found, err
	}
	modules, err := readModules(result, "system.json")
	if err != nil {
		return found, err
	}
	var cores []string
	for name, m := range modules {
		declared, _, _ := strings.Cut(strings.TrimPrefix(cmp.Or(m.Attributes["hdlname"], name), `\`), "$")
		switch declared {
		case coreModule:
			cores = append(cores, name)
		case "slxs_monitor":
			clocks, _ := strconv.ParseUint(m.Parameters["CLOCKS_PER_CYCLE"], 2, 8) // what cannot be read is not stated
			found.clocks = int(clocks)
		}
	}
	if len(cores) != 1 {
		const needsOne = "a proof is of one module %s, at its ports, and this design's slxs_system has %d kinds"
		return found, failure.BadInput.Of(fmt.Errorf(needsOne, coreModule, len(cores)))
	}
	found.core = cores[0]
	return found, nil
}

// readCore returns the flattened core, in Yosys's own form.
func readCore(ctx context.Context, project *rtl.Project, found system, step func(string)) ([]byte, error) {
	job := yosys.Job{Kind: "core", Design: designOf(project), Top: coreModule, Check: true}
	job.Outputs = []string{"core.json", "core.il"}
	job.Step, job.Doing = step, "reading the core with Yosys"
	job.Script = "hierarchy -check -top " + coreModule + "; " + asBuilt
	if found.core != coreModule {
		job.Top, job.KeepModules = "slxs_system", true
		job.Script = fmt.Sprintf("hierarchy -top slxs_system; hierarchy -check -top %s; rename -top %s; %s",
			found.core, coreModule, asBuilt)
	}
	result, err := yosys.Run(ctx, job)
	if err != nil {
		return nil, err
	}
	modules, err := readModules(result, "core.json")
	if err != nil {
		return nil, err
	}
	if problems := modules[coreModule].beyondModel(); len(problems) > 0 {
		const shown = 10
		places := result.Locate(tool.FirstLines(problems, shown))
		return nil, failure.BadInput.Of(fmt.Errorf("the proof cannot represent this core:\n%s", places))
	}
	return result.ReadFile("core.il")
}

// innermostLine matches the last place in a src attribute.
var innermostLine = regexp.MustCompile(`([^|]+:\d+)[\d.-]*$`)

// beyondModel lists what the model would get wrong. It takes every register to move once in each clock.
func (m module) beyondModel() (problems []string) {
	clock := m.net("clk_i")
	resets := m.resetNets()
	drivers := map[string]int{}
	for _, c := range m.Cells {
		for _, net := range c.outputs() {
			drivers[net]++
		}
	}
	for _, c := range m.Cells {
		what := c.beyondModel(clock, resets)
		if slices.ContainsFunc(c.outputs(), func(net string) bool { return drivers[net] > 1 }) {
			what = "one of several drivers of a signal, as on a three-state bus"
		}
		if what != "" {
			place := coreModule
			if match := innermostLine.FindStringSubmatch(c.Attributes.Src); match != nil {
				place = match[1]
			}
			problems = append(problems, place+": "+what)
		}
	}
	for name := range m.Ports {
		if !slices.ContainsFunc(wavePorts, func(p wavePort) bool { return p.name == name }) && name != "clk_i" {
			problems = append(problems, coreModule+": the port "+name+", which is not in the contract")
		}
	}
	slices.Sort(problems)
	return slices.Compact(problems)
}

// net returns the net of a port's lowest bit, or "".
func (m module) net(port string) string { return firstNet(m.Ports[port].Bits) }

func firstNet(nets []json.RawMessage) string {
	if len(nets) == 0 {
		return ""
	}
	return string(nets[0])
}

// resetNets returns rst_i and its inverses, which come from a register and so have no glitch.
func (m module) resetNets() []string {
	nets := []string{m.net("rst_i")}
	for _, c := range m.Cells {
		if (c.Type == "$not" || c.Type == "$logic_not") && len(c.Connections["A"]) == 1 && c.net("A") == nets[0] {
			nets = append(nets, c.net("Y"))
		}
	}
	return nets
}

func (c cell) net(port string) string { return firstNet(c.Connections[port]) }

func (c cell) outputs() (nets []string) {
	for port, direction := range c.Directions {
		for _, net := range c.Connections[port] {
			if direction == "output" {
				nets = append(nets, string(net))
			}
		}
	}
	return nets
}

func (c cell) beyondModel(clock string, resets []string) string {
	for port, nets := range c.Connections {
		if port != "CLK" && slices.ContainsFunc(nets, func(net json.RawMessage) bool { return string(net) == clock }) {
			return "logic that reads clk_i, as a gated clock does"
		}
	}
	switch c.Type {
	case "$dff", "$dffe", "$sdff", "$sdffe", "$sdffce", "$adff", "$adffe", "$aldff", "$aldffe":
		if c.net("CLK") != clock {
			return "a register whose clock is not clk_i"
		}
		if !strings.HasSuffix(c.Parameters["CLK_POLARITY"], "1") {
			return "a register on the falling edge of clk_i"
		}
		// read_slang writes a reset as a load.
		if reset := cmp.Or(c.net("ARST"), c.net("ALOAD")); reset != "" && !slices.Contains(resets, reset) {
			return "an asynchronous reset that is not rst_i"
		}
	case "$dlatch", "$adlatch", "$dlatchsr", "$sr":
		return "a latch"
	case "$dffsr", "$dffsre":
		return "a register with both an asynchronous set and a reset"
	case "$ff", "$initstate", "$allconst", "$allseq", "$anyconst", "$tribuf", "$mem", "$mem_v2":
		return "a cell of the type " + c.Type
	default:
		if !strings.HasPrefix(c.Type, "$") || c.Connections["CLK"] != nil {
			return "a " + c.Type + ", of which there is no model"
		}
	}
	return ""
}
