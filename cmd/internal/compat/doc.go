// Package compat holds the working tree against each release. It has only tests, which "make test-compat" runs.
// See docs/compatibility.md.
package compat
