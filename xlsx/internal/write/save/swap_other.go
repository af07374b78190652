//go:build !windows

package save

import "os"

func swap(temporary, path string) error { return os.Rename(temporary, path) }

// isHeld is false here: only Windows keeps a file from others while it is open.
func isHeld(error) bool { return false }

// isFull is false here: package syscall names the errors of a full disk.
func isFull(error) bool { return false }
