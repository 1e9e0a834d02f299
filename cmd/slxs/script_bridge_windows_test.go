package main

import "github.com/rogpeppe/go-internal/testscript"

var bridge, reportClock = needsPseudoTerminal, needsPseudoTerminal

func needsPseudoTerminal(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Fatalf("this command needs a pseudo-terminal")
}
