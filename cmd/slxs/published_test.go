package main

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// publishedVectors is where Debian's python3-cryptography-vectors keeps the files of NIST and of the RFCs.
const publishedVectors = "/usr/lib/python3/dist-packages/cryptography_vectors"

// TestPublishedVectors runs the scripts that read those files, which they find under $VECTORS.
func TestPublishedVectors(t *testing.T) {
	if _, err := os.Stat(publishedVectors); err != nil {
		stop := t.Skipf
		if os.Getenv("CI") != "" {
			stop = t.Fatalf
		}
		stop("%v; run scripts/need nist-vectors", err)
	}
	scripts := scriptsIn("testdata/published")
	scripts.Setup = func(env *testscript.Env) error {
		env.Setenv("VECTORS", publishedVectors)
		return setUpScript(env)
	}
	testscript.Run(t, scripts)
}
