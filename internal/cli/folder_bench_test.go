//go:build linux

package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"
)

// BenchmarkFolder plans folders of weekly books of 80 orders, with a summary, in
// a process of its own. The hardest book sets the peak memory, so the larger
// folder repeats the 200 books of the smaller: then only their number differs.
func BenchmarkFolder(b *testing.B) {
	for _, workbooks := range []int{200, 600} {
		b.Run(strconv.Itoa(workbooks), func(b *testing.B) {
			folder := b.TempDir()
			for i := range workbooks {
				book := filepath.Join(folder, fmt.Sprintf("week %03d.xlsx", i))
				args := []string{"generate", book, "--class", "W", "--orders", "80", "--customers", "12", "--seed", strconv.Itoa(1 + i%200)}
				if code := (system{stdout: io.Discard, stderr: os.Stderr}).run(args); code != exitOK {
					b.Fatalf("generate exited with %d", code)
				}
			}
			var cpu time.Duration
			var peakKiB int64
			var proved int
			for b.Loop() {
				out := b.TempDir()
				program := exec.Command("batchplan", "solve", folder, "--out", out, "--summary", filepath.Join(out, "summary.xlsx"))
				output, err := program.CombinedOutput()
				if err != nil {
					b.Fatalf("%v\n%s", err, output)
				}
				proved = bytes.Count(output, []byte("proved cheapest"))
				cpu += program.ProcessState.UserTime() + program.ProcessState.SystemTime()
				peakKiB = max(peakKiB, program.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
			}
			b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-s/op")
			b.ReportMetric(float64(peakKiB)/1024, "peak-MiB")
			b.ReportMetric(float64(proved), "proved")
		})
	}
}
