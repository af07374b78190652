// Package scratch has the slice helpers that let the search reuse its memory and
// pick the least of many values without sorting them.
package scratch

import "slices"

// Resized returns a slice of length n in s's memory if it fits, with any contents.
func Resized[T any](s []T, n int) []T {
	return slices.Grow(s[:0], n)[:n]
}

// Zeroed is resized with all elements zero.
func Zeroed[T any](s []T, n int) []T {
	s = Resized(s, n)
	clear(s)
	return s
}
