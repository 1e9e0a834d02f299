package main

import (
	"flag"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var synthesis = flag.Bool("synthesis", false, "run the scripts that synthesise, which take minutes")

func TestNetlistScripts(t *testing.T) {
	if !*synthesis {
		t.Skip(`"make test-netlist" runs this`)
	}
	testscript.Run(t, scriptsIn("testdata/netlist"))
}
