package disk

import (
	"os"
	"path/filepath"
	"testing"

	"batchplan/internal/testtools"
)

func TestAFileThatExcelHoldsIsRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "book.xlsx")
	if err := os.WriteFile(path, []byte("orders"), 0o600); err != nil {
		t.Fatal(err)
	}
	testtools.Hold(t, path)
	if _, err := os.ReadFile(path); err == nil {
		t.Error("package os reads the file too, so this test shows nothing")
	}
	if data, err := ReadFile(path); err != nil || string(data) != "orders" {
		t.Errorf("got %q, %v", data, err)
	}
}
