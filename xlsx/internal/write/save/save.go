// Package save replaces a file whole or not at all, and says in a planner's
// words why it could not.
package save

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"batchplan/xlsx/internal/disk"
)

// Check returns the reason why path could not be saved now. A lock file may be
// left over from a crash, so ignoreLock passes over it.
func Check(path string, ignoreLock bool) error {
	path = resolve(path)
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return explain(path, err)
	case !disk.IsFile(info):
		return fmt.Errorf("cannot write %s: it is a folder or a device; give the name of a file", path)
	case info.Mode().Perm()&0o200 == 0:
		return fmt.Errorf("cannot write %s: the file is read-only; allow changes to it, or choose another with --out", path)
	}
	folder, name := filepath.Split(path)
	for _, lock := range []string{"~$" + name, ".~lock." + name + "#"} { // Excel's, and LibreOffice's
		if _, err := os.Lstat(folder + lock); err == nil && !ignoreLock {
			return fmt.Errorf("cannot write %s: it is open in Excel or LibreOffice; close it and run again (if nobody has it open, delete %s or add --force)", path, lock)
		}
	}
	// Windows refuses this while another program holds the file.
	err = retry(isHeld, func() error {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return file.Close()
	})
	if err != nil {
		return explain(path, err)
	}
	return nil
}

// CheckFolder returns the reason why no file can be made beside path.
func CheckFolder(path string) error {
	probe, err := createBeside(resolve(path), 0o600)
	if err != nil {
		return explain(path, err)
	}
	return errors.Join(probe.Close(), remove(probe.Name()))
}

// Replace puts data at path, by way of a temporary file that is synced, read
// back and renamed. A new file gets perm, less the umask; an old one keeps its
// owner, rights and attributes as far as the system allows. lastCheck runs just
// before the rename, and its error calls it off.
func Replace(path string, data []byte, perm fs.FileMode, lastCheck func() error) error {
	path = resolve(path)
	old, err := os.Stat(path)
	if err == nil {
		perm = 0o600 // until it has the old file's group
	}
	temporary, err := createBeside(path, perm)
	if err != nil {
		return explain(path, err)
	}
	defer func() { _ = remove(temporary.Name()) }() // gone already if all went well
	if old != nil {
		inherit(temporary, path, old)
	}
	if err := fill(temporary, data); err != nil {
		return explain(path, err)
	}
	if err := lastCheck(); err != nil {
		return err
	}
	if err := swap(temporary.Name(), path); err != nil {
		return explain(path, err)
	}
	// This makes the rename itself last through a power cut, where folders can be synced.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	return nil
}

// retry does something again for two seconds while it fails in a way that may
// pass, as Go's own tools do: virus scanners and indexers hold each new file.
func retry(mayPass func(error) bool, do func() error) error {
	for wait := time.Millisecond; ; wait *= 2 {
		if err := do(); err == nil || !mayPass(err) || wait > 1024*time.Millisecond {
			return err
		}
		time.Sleep(wait)
	}
}

func remove(path string) error { return retry(isHeld, func() error { return os.Remove(path) }) }

// resolve follows a symbolic link, which a rename would replace.
func resolve(path string) string {
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			return target
		}
	}
	return path
}

func createBeside(path string, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(nameBeside(path, ".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
}

func nameBeside(path, extension string) string {
	return filepath.Join(filepath.Dir(path), "~batchplan-"+rand.Text()[:8]+extension)
}

func fill(file *os.File, data []byte) error {
	_, err := file.Write(data)
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		return err
	}
	return retry(isHeld, func() error {
		stored, err := disk.ReadFile(file.Name())
		if err == nil && !bytes.Equal(stored, data) {
			err = errors.New("the disk did not give back what was written to it")
		}
		return err
	})
}

var errSetAside = errors.New("the old file is safe, but now has another name")

func explain(path string, err error) error {
	errno, isErrno := errors.AsType[syscall.Errno](err)
	var advice string
	switch {
	case errors.Is(err, errSetAside):
		advice = err.Error()
	case isHeld(err):
		advice = "it is open in Excel or another program; close it and run again"
	case errno == syscall.ENOSPC, errno == syscall.EDQUOT, isFull(err):
		advice = "the disk is full; free some space, or choose another place with --out"
	case errors.Is(err, fs.ErrPermission), errno == syscall.EROFS:
		advice = "the folder or the file is read-only for you; choose another place with --out"
	case errors.Is(err, fs.ErrNotExist), errno == syscall.ENOTDIR:
		advice = "there is no folder " + filepath.Dir(path) + "; create it first"
	default:
		advice = "no file was changed"
		if isErrno {
			err = errno // without the name of the temporary file
		}
		advice = err.Error() + "; " + advice
	}
	return fmt.Errorf("cannot write %s: %s", path, advice)
}
