// Release builds batchplan as one file for each system, with checksums:
//
//	go run ./internal/release -version v1.0.0
//
// The same source and Go version give the same bytes.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// checksumFile is in the format of "sha256sum --check".
const checksumFile = "SHA256SUMS"

var allTargets = []string{
	"windows/amd64", "windows/arm64",
	"darwin/amd64", "darwin/arm64",
	"linux/amd64", "linux/arm64",
}

// versionPattern keeps the version fit for a file name and for the linker's command line.
var versionPattern = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+-]*$`)

func main() {
	version := flag.String("version", "", "the version to stamp (default: what git describe says)")
	folder := flag.String("out", "dist", "the folder to write to")
	targets := flag.String("targets", strings.Join(allTargets, ","), "the systems to build for")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := release(os.Stdout, *version, *folder, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func release(log io.Writer, version, folder string, targets []string) error {
	if version == "" {
		described, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			return errors.New("git knows no version here; give one with -version")
		}
		version = strings.TrimSpace(string(described))
	}
	if !versionPattern.MatchString(version) {
		return fmt.Errorf("version %q may hold only letters, digits, dots, + and -, such as v1.0.0", version)
	}
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("target %q is not among %s", target, strings.Join(allTargets, ", "))
		}
	}

	var checksums strings.Builder
	for _, target := range targets {
		path := filepath.Join(folder, fileName(version, target))
		if err := build(path, version, target); err != nil {
			return err
		}
		program, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(program), filepath.Base(path))
		fmt.Fprintf(log, "%s (%.1f MB)\n", path, float64(len(program))/1e6)
	}
	return os.WriteFile(filepath.Join(folder, checksumFile), []byte(checksums.String()), 0o666)
}

// fileName names the system as its users know it.
func fileName(version, target string) string {
	system, processor, _ := strings.Cut(target, "/")
	name := fmt.Sprintf("batchplan-%s-%s-%s", version, strings.Replace(system, "darwin", "macos", 1), processor)
	if system == "windows" {
		name += ".exe"
	}
	return name
}

func build(path, version, target string) error {
	system, processor, _ := strings.Cut(target, "/")
	command := exec.Command("go", "build", "-trimpath", "-buildvcs=false",
		"-ldflags", "-s -w -X batchplan/internal/cli.version="+version, "-o", path, "batchplan")
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("building for %s: %w\n%s", target, err, output)
	}
	return nil
}
