//go:build !windows

package cli

// ownsWindow is false here: only Windows opens a console for a program and closes it at exit.
func ownsWindow() bool { return false }
