package main

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"testing"
)

func unpacked(t *testing.T, data []byte) map[string]string {
	t.Helper()
	if !bytes.HasPrefix(data, []byte("PK")) { // text, whose line ends a checkout may change
		return map[string]string{"": string(bytes.ReplaceAll(data, []byte("\r"), nil))}
	}
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string]string{}
	for _, f := range z.File {
		r, err := f.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, err := io.ReadAll(r)
		if err != nil {
			t.Fatal(err)
		}
		parts[f.Name] = string(content)
	}
	return parts
}

// The parts are compared unpacked, since compression differs between releases of Go.
func TestCommittedFilesMatchTheirGenerator(t *testing.T) {
	for path, content := range files {
		fresh, err := content()
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		committed, err := os.ReadFile(filepath.Join("../../..", path))
		if err != nil {
			t.Fatal(err)
		}
		if !maps.Equal(unpacked(t, fresh), unpacked(t, committed)) {
			t.Errorf(`%s is out of date; run "go generate ./samples"`, path)
		}
	}
}
