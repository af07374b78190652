package cli

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"batchplan/internal/testtools"
	"batchplan/xlsx"
)

// accentedBook copies a sample to a path that no single code page can spell, and names its plan.
func accentedBook(t *testing.T) (book, plan string) {
	folder := filepath.Join(t.TempDir(), "Aufträge März 订单")
	book = filepath.Join(folder, "Łódź été.xlsx")
	data, err := os.ReadFile(filepath.Join(testtools.Root(t), "samples", "paper-example.xlsx"))
	if err := errors.Join(err, os.Mkdir(folder, 0o777), os.WriteFile(book, data, 0o666)); err != nil {
		t.Fatal(err)
	}
	return book, filepath.Join(folder, "Łódź été.plan.xlsx")
}

func wantWindowsRun(t *testing.T, code int, words string, args ...string) {
	t.Helper()
	program := exec.CommandContext(t.Context(), "batchplan", args...)
	output, err := program.CombinedOutput()
	if program.ProcessState.ExitCode() != code || !strings.Contains(string(output), words) {
		t.Fatalf("%v: got %v, want exit code %d and %q in:\n%s", args, err, code, words, output)
	}
}

func TestWindowsPlansAPathWithAccentsAgainAndInPlace(t *testing.T) {
	book, plan := accentedBook(t)
	wantWindowsRun(t, 0, filepath.Base(plan), book)
	wantWindowsRun(t, 0, filepath.Base(plan), filepath.Join(filepath.Dir(book), "ł*.XLSX"))
	wantWindowsRun(t, 0, filepath.Base(book), book, "--in-place")
	if !xlsx.HasResults(plan) || !xlsx.HasResults(book) {
		t.Error("a workbook lacks its results")
	}
}

func TestWindowsPlansAnInputThatIsOpen(t *testing.T) {
	book, plan := accentedBook(t)
	testtools.Hold(t, book)
	wantWindowsRun(t, 0, filepath.Base(plan), book)
	wantWindowsRun(t, 1, "close it and run again", book, "--in-place")
}

func TestWindowsSparesALockedOutput(t *testing.T) {
	book, plan := accentedBook(t)
	wantWindowsRun(t, 0, filepath.Base(plan), book)
	before, errBefore := os.ReadFile(plan)
	release := testtools.Hold(t, plan)
	wantWindowsRun(t, 1, "close it and run again", book, "--force")
	release()
	after, errAfter := os.ReadFile(plan)
	if err := cmp.Or(errBefore, errAfter); err != nil || !bytes.Equal(before, after) {
		t.Errorf("the plan has changed (%v)", err)
	}
}

func TestWindowsKeepsTheWindowOfADroppedFileOpen(t *testing.T) {
	book, plan := accentedBook(t)
	started := drop(t, book)
	// The program has counted the processes on its console before it writes the plan.
	await(t, "the plan", func() bool { return xlsx.HasResults(plan) })
	window := attach(t, started.ProcessId)
	await(t, "the prompt", func() bool { return strings.Contains(window.text(), "Press Enter to close") })
	if shown := window.text(); !strings.Contains(shown, filepath.Base(plan)) {
		t.Errorf("the window does not name the plan:\n%s", shown)
	}
	if state, _ := windows.WaitForSingleObject(started.Process, 300); state == windows.WAIT_OBJECT_0 {
		t.Fatal("the window has closed by itself")
	}
	window.pressEnter()
	await(t, "the end", func() bool {
		state, _ := windows.WaitForSingleObject(started.Process, 0)
		return state == windows.WAIT_OBJECT_0
	})
}

func await(t *testing.T, what string, hasCome func() bool) {
	t.Helper()
	for began := time.Now(); !hasCome(); time.Sleep(50 * time.Millisecond) {
		if time.Since(began) > time.Minute {
			t.Fatalf("%s never came", what)
		}
	}
}

// drop starts the program as Explorer does: with a path, in another folder, and alone on a new console.
func drop(t *testing.T, path string) (started windows.ProcessInformation) {
	program, err := exec.LookPath("batchplan")
	if err == nil {
		line := windows.StringToUTF16Ptr(windows.ComposeCommandLine([]string{program, path}))
		startup := windows.StartupInfo{Cb: uint32(unsafe.Sizeof(windows.StartupInfo{}))}
		err = windows.CreateProcess(nil, line, nil, nil, false, windows.CREATE_NO_WINDOW, nil, nil, &startup, &started)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = windows.TerminateProcess(started.Process, 1) }) // it has ended already if all went well
	return started
}

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// console is the window of another process.
type console struct{ keyboard, screen *os.File }

func attach(t *testing.T, process uint32) console {
	leave := func() { _, _, _ = kernel32.NewProc("FreeConsole").Call() }
	leave()
	if done, _, err := kernel32.NewProc("AttachConsole").Call(uintptr(process)); done == 0 {
		t.Fatal(err)
	}
	keyboard, errKeyboard := os.OpenFile("CONIN$", os.O_RDWR, 0)
	screen, errScreen := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err := errors.Join(errKeyboard, errScreen); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_, _ = keyboard.Close(), screen.Close()
		leave()
	})
	return console{keyboard, screen}
}

// text returns the first lines, joined as they were before they wrapped.
func (c console) text() string {
	var letters [4000]uint16
	var count uint32
	_, _, _ = kernel32.NewProc("ReadConsoleOutputCharacterW").Call(c.screen.Fd(), uintptr(unsafe.Pointer(&letters)), uintptr(len(letters)), 0, uintptr(unsafe.Pointer(&count)))
	return windows.UTF16ToString(letters[:count])
}

func (c console) pressEnter() {
	// An INPUT_RECORD that holds a KEY_EVENT_RECORD.
	event := struct {
		kind, down                     uint32
		repeats, key, scanCode, letter uint16
		shifts                         uint32
	}{kind: windows.KEY_EVENT, down: 1, repeats: 1, key: windows.VK_RETURN, letter: '\r'}
	var count uint32
	_, _, _ = kernel32.NewProc("WriteConsoleInputW").Call(c.keyboard.Fd(), uintptr(unsafe.Pointer(&event)), 1, uintptr(unsafe.Pointer(&count)))
}
