// Package filelock takes advisory locks, which end when the file is closed or its process dies.
package filelock
