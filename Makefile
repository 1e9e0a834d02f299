SIMULATOR = verilator make c++
STATICCHECK = honnef.co/go/tools/cmd/staticcheck@v0.7.0
VERSION := $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -X main.release=$(VERSION)

.PHONY: slxs demo test lint bench fuzz clean

slxs:
	@scripts/need
	go build -ldflags '$(LDFLAGS)' -o slxs ./cmd/slxs

# Assembles AES to four banks, flashes them to the simulated board, and compares it with the reference.
demo: slxs
	@scripts/need $(SIMULATOR)
	./slxs asm fixtures/aes.slxs -o build/demo
	./slxs cosim build/demo -p key,block

test:
	@scripts/need $(SIMULATOR) iverilog srec_cat
	go test ./...

lint:
	@scripts/need verilator
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	go vet ./...
	GOOS=darwin CGO_ENABLED=0 go vet ./...
	GOOS=windows CGO_ENABLED=0 go vet ./...
	go run $(STATICCHECK) ./...
	verilator --lint-only -Wall --default-language 1364-2005 --top-module slxs_system rtl/*.v

bench:
	@scripts/need $(SIMULATOR)
	go test -p 1 -run '^$$' -bench . ./... | grep -v 'no test files'

FUZZTIME = 1m
fuzz:
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) .
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./assembler
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./ihex

clean:
	rm -rf slxs build dist
