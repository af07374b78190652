//go:build linux

package cli

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

const ordersPerSheet = 6

// smallSheets returns a workbook of order sheets with seven columns.
func smallSheets(b *testing.B, sheets int) *zip.Reader {
	file := excelize.NewFile()
	_, err := file.NewStyle(&excelize.Style{NumFmt: 1})
	for i := range sheets {
		name := fmt.Sprint("Sheet", i+1)
		_, errSheet := file.NewSheet(name)
		err = errors.Join(err, errSheet, file.SetSheetRow(name, "A1", &[]string{"Order", "Customer", "Processing time", "Due", "Late penalty", "Setup time", "Delivery cost"}))
		for j := range ordersPerSheet {
			err = errors.Join(err,
				file.SetSheetRow(name, fmt.Sprint("A", j+2), &[]string{fmt.Sprint("SO-", j), fmt.Sprint("C", j%2)}),
				file.SetSheetRow(name, fmt.Sprint("C", j+2), &[]int{2 + j, 9 + 3*j, 5, 1, 4}))
		}
	}
	data, errData := file.WriteToBuffer()
	if err := errors.Join(err, errData); err != nil {
		b.Fatal(err)
	}
	book, _ := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len())) // excelize has just packed it
	return book
}

// largeBook saves small sheets, the first with the same cells in every row below
// its orders. In cells, # stands for the number of the row.
func largeBook(b *testing.B, sheets int, cells string) string {
	var data bytes.Buffer
	small, large := smallSheets(b, sheets), zip.NewWriter(&data)
	for _, part := range small.File {
		content, errRead := fs.ReadFile(small, part.Name)
		packed, errCreate := large.Create(part.Name)
		w := bufio.NewWriter(packed) // it keeps the first error for Flush
		if end := bytes.Index(content, []byte("</sheetData>")); cells != "" && part.Name == "xl/worksheets/sheet1.xml" {
			_, _ = w.Write(content[:end])
			for row := ordersPerSheet + 2; row <= excelize.TotalRows; row++ {
				_, _ = io.WriteString(w, strings.ReplaceAll(`<row r="#" spans="1:7">`+cells+"</row>", "#", fmt.Sprint(row)))
			}
			content = content[end:]
		}
		_, _ = w.Write(content)
		if err := errors.Join(errRead, errCreate, w.Flush()); err != nil {
			b.Fatal(err)
		}
	}
	path := filepath.Join(b.TempDir(), "book.xlsx")
	if err := errors.Join(large.Close(), os.WriteFile(path, data.Bytes(), 0o600)); err != nil {
		b.Fatal(err)
	}
	return path
}

// BenchmarkLargeWorkbook plans workbooks that are large but for their orders,
// in a process of its own: with no result yet, and onto the last one.
func BenchmarkLargeWorkbook(b *testing.B) {
	for _, shape := range []struct {
		name   string
		sheets int
		cells  string
	}{
		{"formatted to the last row", 1, `<c r="A#" s="1"/><c r="B#" s="1"/><c r="C#" s="1"/><c r="D#" s="1"/><c r="E#" s="1"/><c r="F#" s="1"/><c r="G#" s="1"/>`},
		{"a column filled to the last row", 1, `<c r="E#"><v>5</v></c>`},
		{"300 order sheets", 300, ""},
	} {
		b.Run(shape.name, func(b *testing.B) {
			book := largeBook(b, shape.sheets, shape.cells)
			b.Run("first run", func(b *testing.B) { measureSolve(b, book, b.TempDir) })
			b.Run("next run", func(b *testing.B) {
				out := b.TempDir()
				solveAlone(b, book, out)
				measureSolve(b, book, func() string { return out })
			})
		})
	}
}

// BenchmarkManyMachines plans an export of 500 orders, each on one of 50 machines, with a penalty
// that is paid once and with none, when days late count. The machines are loaded to about nine tenths.
func BenchmarkManyMachines(b *testing.B) {
	for _, penalty := range []string{"Late penalty", "Remark"} {
		b.Run(penalty, func(b *testing.B) {
			random, text := rand.New(rand.NewPCG(1, 1)), []byte("Order,Customer,Machine,Hours,Due,"+penalty+"\n")
			for j := range 500 {
				due := time.Date(2026, 3, 2+random.IntN(12), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
				text = fmt.Appendf(text, "SO-%d,C%d,M%d,%d,%s,%d\n", j, random.IntN(12), random.IntN(50), 2+random.IntN(11), due, 50+random.IntN(400))
			}
			book := filepath.Join(b.TempDir(), "orders.csv")
			if err := os.WriteFile(book, text, 0o600); err != nil {
				b.Fatal(err)
			}
			flags := []string{"--start", "2026-03-02"}
			if penalty != "Remark" {
				flags = append(flags, "--setup-time", "20min", "--delivery-cost", "40")
			}
			measureSolve(b, book, b.TempDir, flags...)
		})
	}
}

func measureSolve(b *testing.B, book string, out func() string, flags ...string) {
	var cpu time.Duration
	var peakKiB int64
	for b.Loop() {
		state := solveAlone(b, book, out(), flags...)
		cpu += state.UserTime() + state.SystemTime()
		peakKiB = max(peakKiB, state.SysUsage().(*syscall.Rusage).Maxrss)
	}
	b.ReportMetric(cpu.Seconds()/float64(b.N), "cpu-s/op")
	b.ReportMetric(float64(peakKiB)/1024, "peak-MiB")
}

func solveAlone(b *testing.B, book, out string, flags ...string) *os.ProcessState {
	program := exec.Command("batchplan", append([]string{"solve", book, "--out", out}, flags...)...)
	if output, err := program.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return program.ProcessState
}
