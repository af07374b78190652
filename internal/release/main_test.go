package main

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"batchplan/internal/testtools"
)

// requireWorks runs program in an empty folder, far from the checkout.
func requireWorks(t *testing.T, program, version string) {
	folder := t.TempDir()
	for _, step := range []struct{ args, want string }{
		{"--version", "batchplan version " + version},
		{"template orders.xlsx", "Wrote orders.xlsx"},
		{"solve orders.xlsx", "proved cheapest"},
	} {
		command := exec.Command(program, strings.Fields(step.args)...)
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil || !strings.Contains(string(output), step.want) {
			t.Fatalf("%s: %v, want %q in:\n%s", step.args, err, step.want, output)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "orders.plan.xlsx")); err != nil {
		t.Error(err)
	}
}

func TestAReleaseWorksOnItsOwnAndMatchesItsChecksum(t *testing.T) {
	if os.Getenv("BATCHPLAN_ALL_CHECKS") == "" {
		t.Skip("compiles everything anew, so it needs BATCHPLAN_ALL_CHECKS")
	}
	t.Parallel()
	folder, target := t.TempDir(), runtime.GOOS+"/"+runtime.GOARCH
	if err := release(io.Discard, "v1.2.3", folder, []string{target}); err != nil {
		t.Fatal(err)
	}
	name := fileName("v1.2.3", target)
	requireWorks(t, filepath.Join(folder, name), "v1.2.3\n")

	program, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	checksums, err := os.ReadFile(filepath.Join(folder, checksumFile))
	if want := fmt.Sprintf("%x  %s\n", sha256.Sum256(program), name); err != nil || string(checksums) != want {
		t.Errorf("got %q, %v; want %q", checksums, err, want)
	}
}

func TestAnInstalledProgramWorksOnItsOwn(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	install := exec.Command("go", "install", ".")
	install.Dir, install.Env = testtools.Root(t), append(os.Environ(), "GOBIN="+folder)
	if output, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	requireWorks(t, filepath.Join(folder, "batchplan"), "")
}

func TestFileNames(t *testing.T) {
	for target, want := range map[string]string{
		"windows/arm64": "batchplan-v1.0.0-windows-arm64.exe",
		"darwin/amd64":  "batchplan-v1.0.0-macos-amd64",
	} {
		if got := fileName("v1.0.0", target); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestABadVersionOrTargetIsRefused(t *testing.T) {
	for version, target := range map[string]string{"1 0": "linux/amd64", "../v1": "linux/amd64", "v1": "linux"} {
		if err := release(io.Discard, version, t.TempDir(), []string{target}); err == nil {
			t.Errorf("version %q for %q was built", version, target)
		}
	}
}
