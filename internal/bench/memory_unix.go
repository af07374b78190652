//go:build unix

package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

// peakMemory returns a finished process's largest resident size, in bytes.
func peakMemory(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it is an int32 on 32-bit systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}

// forgetOwnPeak keeps this process's peak out of the next child's: on Linux a
// child starts with its parent's, which writing a large model has raised. This
// process's present size, a few MB, remains the least that a child can show.
func forgetOwnPeak() {
	if runtime.GOOS == "linux" {
		debug.FreeOSMemory()
		const resetPeak = "5"
		_ = os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0) // where it fails, small peaks read too high
	}
}
