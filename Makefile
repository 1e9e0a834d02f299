SIMULATOR = verilator make c++
TOPS = generic $(basename $(notdir $(wildcard rtl/boards/*.pcf rtl/boards/*.lpf)))
EXAMPLE = rtl/examples/eager/eager.f
CORES = $(wildcard rtl/testdata/cores/*)
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
STATICCHECK = honnef.co/go/tools/cmd/staticcheck@v0.7.0
ACTIONLINT = github.com/rhysd/actionlint/cmd/actionlint@v1.7.7
VERSION := $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -X main.release=$(VERSION)

.PHONY: slxs install dist demo test test-race test-compat test-slow-docs test-install test-masked lint lint-verilog regress regress-example formal formal-all mutate mutate-sample mutate-proof mutate-proof-sample planted planted-sample regress-cores coverage test-images test-new-tools test-new-verilator test-netlist ecp5-tools test-ecp5 bench bench-regress fuzz pictures clean

slxs:
	@scripts/need
	go build -ldflags '$(LDFLAGS)' -o slxs ./cmd/slxs

# Into PREFIX/bin if that is given, and else where "go install" puts commands.
install:
	@scripts/need
	$(if $(PREFIX),go build -o '$(DESTDIR)$(PREFIX)/bin/slxs',go install) -ldflags '$(LDFLAGS)' ./cmd/slxs

dist:
	@scripts/need zip
	rm -rf dist
	scripts/dist $(VERSION) dist $(PLATFORMS)

# Assembles AES to four banks, flashes them to the simulated board, and compares it with the reference.
demo: slxs
	@scripts/need $(SIMULATOR)
	./slxs asm fixtures/aes.slxs -o build/demo
	./slxs cosim build/demo -p key,block

# Many tests wait for a line, so more packages run at once than a small machine has cores. Vetting is left to lint.
test:
	@scripts/need $(SIMULATOR) iverilog srec_cat ser2net yosys zsh fish genhtml nist-vectors
	go test -vet=off -p 4 ./...

# The packages that start goroutines, in their code or in their tests.
CONCURRENT = $(sort $(dir $(shell grep -rlE --include='*.go' --exclude-dir=build '^\s*(go |\w+\.Go\b)' .)))
test-race:
	@scripts/need $(SIMULATOR) ser2net
	go test -race -timeout 30m $(CONCURRENT)

test-compat:
	@scripts/need $(SIMULATOR) git
	scripts/test-compat

# The manual's transcripts that prove a core or build an image.
test-slow-docs:
	@scripts/need $(SIMULATOR) yosys nextpnr-ice40 icepack
	go test ./cmd/slxs -run 'TestDocs/(own-core|proof).md' -timeout 30m -slow

test-install:
	@scripts/need $(SIMULATOR) git
	scripts/test-install
	scripts/test-action

# aes_masked must show no leak with its masks, and one without them, which is exit code 1.
MASKS = --share block=block_mask --share key=key_mask --random masks
test-masked: slxs
	@scripts/need $(SIMULATOR)
	./slxs tvla aes_masked --vary block $(MASKS) --traces 100000
	./slxs tvla aes_masked --vary key $(MASKS) --traces 100000
	./slxs tvla aes_masked --vary block --traces 1000; test $$? = 1

lint: lint-verilog
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	scripts/long-lines
	go vet ./...
	GOOS=darwin CGO_ENABLED=0 go vet ./...
	GOOS=windows CGO_ENABLED=0 go vet ./...
	go run $(STATICCHECK) ./...
	scripts/lint-action go run $(ACTIONLINT)

lint-verilog:
	@scripts/need verilator
	for top in $(TOPS); do \
		verilator --lint-only -Wall --default-language 1364-2005 --top-module $$(echo $$top | tr - _) rtl/*.v \
			rtl/boards/slxs_shell.v rtl/boards/$$top.v -v rtl/sim/ice40_pll.v -v rtl/sim/ecp5_pll.v \
			-v rtl/testdata/SB_RGBA_DRV.v || exit 1; \
	done
	verilator --lint-only -Wall --default-language 1364-2005 rtl/sim/ecp5_ram.v
	verilator --lint-only -Wall --default-language 1364-2005 rtl/formal/slxs_contract.v rtl/slxs_core.v
	verilator --lint-only -Wall --default-language 1364-2005 --top-module slxs_power rtl/power/bench/slxs_power.v rtl/*.v
	verilator --lint-only -Wall --assert --top-module slxs_core -F $(EXAMPLE)
	for core in $(CORES); do verilator --lint-only -Wall --default-language 1364-2005 $$core/slxs_core.v || exit 1; done

regress: slxs
	@scripts/need $(SIMULATOR)
	./slxs regress --save build/regress-failures

regress-example: slxs
	@scripts/need $(SIMULATOR)
	./slxs regress --rtl $(EXAMPLE) --any-clocks --save build/example-failures

regress-cores: slxs
	@scripts/need $(SIMULATOR)
	for core in $(CORES); do ./slxs regress --rtl $$core --any-clocks --save build/core-failures || exit 1; done

formal:
	@scripts/need $(SIMULATOR) yosys
	scripts/formal
	go test ./cmd/internal/prove -v -short -solve

formal-all:
	@scripts/need $(SIMULATOR) yosys
	scripts/formal
	go test ./cmd/internal/prove -v -timeout 1h -solve

MUTATE = go run ./cmd/internal/mutate
mutate:
	@scripts/need $(SIMULATOR) yosys iverilog
	$(MUTATE) -part uart -count 50
	$(MUTATE) -part monitor -count 100
	$(MUTATE) -part core -count 200

mutate-sample:
	@scripts/need $(SIMULATOR) yosys iverilog
	$(MUTATE) -part uart -count 10
	$(MUTATE) -part monitor -count 10
	$(MUTATE) -part core -count 20

mutate-proof:
	@scripts/need $(SIMULATOR) yosys
	$(MUTATE) -prove -count 100

mutate-proof-sample:
	@scripts/need $(SIMULATOR) yosys
	$(MUTATE) -prove -count 8

planted:
	@scripts/need $(SIMULATOR)
	$(MUTATE) -planted .

planted-sample:
	@scripts/need $(SIMULATOR)
	$(MUTATE) -sample -planted '^built-in: (no|the|a) |^buffered: one|^cached: (one|a write to)'

coverage:
	@scripts/need $(SIMULATOR)
	scripts/coverage

test-images:
	@scripts/need yosys nextpnr-ice40 icepack
	go test ./board/bitstream -v -run TestImages -synthesis

# With YoWASP's builds of newer tools. BOARDS is a pattern, so BOARDS=. builds every image.
BOARDS = icebreaker
test-new-tools:
	@scripts/need node npm
	scripts/yowasp/install build/yowasp
	PATH="$$PWD/build/yowasp/bin:$$PATH" go test ./board/bitstream -v -count 1 -timeout 30m \
		-run 'TestImagesFit/$(BOARDS)' -synthesis

# With another Verilator than the system's, from conda-forge.
NEW_VERILATOR = 5.052
test-new-verilator:
	@scripts/need $(SIMULATOR)
	scripts/test-new-verilator $(NEW_VERILATOR)

test-netlist:
	@scripts/need $(SIMULATOR) yosys
	go test ./board/bitstream -v -run TestNetlist -timeout 20m -synthesis
	go test ./cmd/slxs -run TestNetlistScripts -timeout 20m -synthesis

# Debian 13's tools for the ECP5, into build/ecp5/bin.
ecp5-tools:
	scripts/ecp5-tools build/ecp5

# Builds an image, and co-simulates its netlist. ECP5_BOARDS is a pattern, so ECP5_BOARDS=. takes every board.
ECP5_BOARDS = ulx3s-45f
test-ecp5: ecp5-tools
	@scripts/need $(SIMULATOR) iverilog
	PATH="$$PWD/build/ecp5/bin:$$PATH" go test ./board/bitstream -v -count 1 -timeout 20m \
		-run 'TestECP5/$(ECP5_BOARDS)' -synthesis

bench:
	@scripts/need $(SIMULATOR) yosys
	go test -p 1 -run '^$$' -bench . ./assembler ./ihex ./refsim/... ./internal/leak/proof ./board/... ./guest ./cmd/slxs \
		./cmd/internal/batch ./cmd/internal/prove ./internal/expected

# The default regression, beside that of the last release.
bench-regress:
	@scripts/need $(SIMULATOR) git
	scripts/bench-regress

FUZZTIME = 1m
fuzz:
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) .
	go test -run '^$$' -fuzz FuzzAssemble -fuzztime $(FUZZTIME) ./assembler
	go test -run '^$$' -fuzz FuzzExpression -fuzztime $(FUZZTIME) ./assembler
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./ihex
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./guest
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./cmd/internal/vectors

pictures:
	@scripts/need $(SIMULATOR) dot node npm
	scripts/pictures

clean:
	rm -rf slxs build dist
