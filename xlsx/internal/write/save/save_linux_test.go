package save

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

// A limit on the size of files makes the write fail halfway, as a full disk does.
func TestFailedWriteSparesTheOldFile(t *testing.T) {
	path := oldFile(t, 0o600)
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}); err != nil {
		t.Fatal(err)
	}
	err := Replace(path, make([]byte, 2<<20), 0o600, proceed)
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	wantError(t, err, "no file was changed")
	wantAlone(t, path, "old")
}

// replaceAs saves with the file rights of a user in one further group. It takes
// them on in a thread of its own, which ends with the goroutine.
func replaceAs(user, group int, path string) error {
	done := make(chan error)
	go func() {
		runtime.LockOSThread()
		done <- errors.Join(unix.Setgroups([]int{group}), unix.Setfsgid(user), unix.Setfsuid(user), Replace(path, []byte("new"), 0o600, proceed))
	}()
	return <-done
}

func TestReplaceKeepsOwnerAndGroup(t *testing.T) {
	const root, owner, colleague, planners, others = 0, 1001, 1002, 2001, 2002
	type rights struct {
		user, group uint32
		perm        fs.FileMode
	}
	for name, c := range map[string]struct {
		user, group int
		want        rights
	}{
		"root":                        {root, others, rights{owner, planners, 0o660}},
		"the owner":                   {owner, planners, rights{owner, planners, 0o660}},
		"a colleague":                 {colleague, planners, rights{colleague, planners, 0o660}},
		"the owner, out of the group": {owner, others, rights{owner, owner, 0o600}},
	} {
		t.Run(name, func(t *testing.T) {
			path := oldFile(t, 0o660)
			if err := os.Chown(path, owner, planners); err != nil {
				t.Skip("needs root, to act as other users")
			}
			folder := filepath.Dir(path)
			if err := errors.Join(os.Chmod(folder, 0o777), os.Chmod(filepath.Dir(folder), 0o755), replaceAs(c.user, c.group, path)); err != nil {
				t.Fatal(err)
			}
			wantAlone(t, path, "new")
			var now unix.Stat_t
			err := unix.Stat(path, &now)
			if got := (rights{now.Uid, now.Gid, fs.FileMode(now.Mode).Perm()}); err != nil || got != c.want {
				t.Errorf("got %v, %v, want %v", got, err, c.want)
			}
		})
	}
}

// oneMoreUser is the access list user::rw-, user:1001:rw-, group::r--, mask::rw-, other::---.
const oneMoreUser = "\x02\x00\x00\x00" + "\x01\x00\x06\x00\xff\xff\xff\xff" + "\x02\x00\x06\x00\xe9\x03\x00\x00" +
	"\x04\x00\x04\x00\xff\xff\xff\xff" + "\x10\x00\x06\x00\xff\xff\xff\xff" + "\x20\x00\x00\x00\xff\xff\xff\xff"

func TestReplaceKeepsExtendedAttributes(t *testing.T) {
	for name, value := range map[string]string{"user.xdg.tags": "week 10", "user.empty": "", accessList: oneMoreUser} {
		t.Run(name, func(t *testing.T) {
			path := oldFile(t, 0o640)
			if err := unix.Setxattr(path, name, []byte(value), 0); err != nil {
				t.Skipf("needs a disk that keeps this attribute: %v", err)
			}
			if err := Replace(path, []byte("new"), 0o600, proceed); err != nil {
				t.Fatal(err)
			}
			got := make([]byte, 100)
			if size, err := unix.Getxattr(path, name, got); err != nil || string(got[:size]) != value {
				t.Errorf("got %q, %v, want %q", got, err, value)
			}
		})
	}
}

func TestReplaceLetsNobodyInByTheFoldersDefault(t *testing.T) {
	path := oldFile(t, 0o640)
	if err := unix.Setxattr(filepath.Dir(path), "system.posix_acl_default", []byte(oneMoreUser), 0); err != nil {
		t.Skipf("needs a disk that keeps access lists: %v", err)
	}
	if err := Replace(path, []byte("new"), 0o600, proceed); err != nil {
		t.Fatal(err)
	}
	if _, err := unix.Getxattr(path, accessList, nil); !errors.Is(err, unix.ENODATA) {
		t.Errorf("got %v, want no access list", err)
	}
}
