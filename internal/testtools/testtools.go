// Package testtools finds the outside programs and files that some tests
// need. A test is skipped where they are missing, unless the variable
// BATCHPLAN_ALL_CHECKS is set, as it is in CI: then it fails.
package testtools

import (
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("BATCHPLAN_ALL_CHECKS") != "" {
		tb.Fatalf("%s is missing, and BATCHPLAN_ALL_CHECKS is set", what)
	}
	tb.Skipf("needs %s", what)
}

// Program returns the path of a program on PATH.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(tb, name+" on PATH")
	}
	return path
}

// Root returns the folder of the checkout.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	tb.Fatal("no go.mod above the working folder")
	return ""
}

// Shared returns a path in the folder "shared" beside the checkout, which
// holds test material that may not be copied into the project.
func Shared(tb testing.TB, elements ...string) string {
	tb.Helper()
	path := filepath.Join(Root(tb), "..", "shared", filepath.Join(elements...))
	if _, err := os.Stat(path); err != nil {
		missing(tb, path)
	}
	return path
}

// Convert opens files in LibreOffice, saves each in a format such as "xlsx"
// or "pdf", and returns the new paths. Starting LibreOffice takes seconds, so
// give it all files at once; their names must differ.
func Convert(tb testing.TB, format string, paths ...string) []string {
	tb.Helper()
	program, dir := Program(tb, "soffice"), tb.TempDir()
	// With a profile of its own it does not hand the work to a running LibreOffice.
	profile := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(tb.TempDir()), "/")}
	args := []string{"-env:UserInstallation=" + profile.String(), "--headless", "--convert-to", format, "--outdir", dir}
	output, err := exec.CommandContext(tb.Context(), program, append(args, paths...)...).CombinedOutput()
	if err != nil {
		tb.Fatalf("LibreOffice: %v\n%s", err, output)
	}
	converted := make([]string, len(paths))
	for i, path := range paths {
		converted[i] = filepath.Join(dir, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))+"."+format)
		if _, err := os.Stat(converted[i]); err != nil {
			tb.Fatalf("LibreOffice did not convert %s:\n%s", path, output)
		}
	}
	return converted
}

// Validate returns what Microsoft's Open XML SDK finds wrong with a workbook,
// one line for each error.
func Validate(tb testing.TB, path string) []string {
	tb.Helper()
	// It exits with 1 when it finds errors, so only its output tells whether it ran.
	output, runErr := exec.CommandContext(tb.Context(), Program(tb, "ooxml-validator"), path).Output()
	var report struct {
		Errors []struct{ Description string }
	}
	if err := json.Unmarshal(output, &report); err != nil {
		tb.Fatalf("ooxml-validator: %v, %v\n%s", runErr, err, output)
	}
	var found []string
	for _, e := range report.Errors {
		found = append(found, e.Description)
	}
	return found
}
