// Package compat holds the working tree against each release. It has only tests, which "make test-compat" runs.
// See docs/project/contributing.md.
package compat
