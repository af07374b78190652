//go:build linux || darwin

package save

import (
	"io/fs"
	"os"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// inherit gives a file the owner, group, mode and extended attributes of the
// old one at path. Each step may fail: only root gives a file away, only a
// member gives it to a group, and some network drives know none of these.
func inherit(file *os.File, path string, old fs.FileInfo) {
	perm := old.Mode().Perm()
	if ids, ok := old.Sys().(*syscall.Stat_t); ok {
		_, _ = file.Chown(-1, int(ids.Gid)), file.Chown(int(ids.Uid), -1)
		if !inGroup(file, ids.Gid) {
			perm = perm&^0o070 | (perm&0o007)<<3 // another group gets what everybody had
		}
	}
	_ = file.Chmod(perm)
	_ = unix.Fremovexattr(int(file.Fd()), accessList) // the folder's default, which the old file may not have had
	names, _ := sized(func(to []byte) (int, error) { return unix.Listxattr(path, to) })
	for name := range strings.SplitSeq(string(names), "\x00") {
		if name == "" || name == "security.ima" || name == "security.evm" { // these two vouch for the old content
			continue
		}
		if value, err := sized(func(to []byte) (int, error) { return unix.Getxattr(path, name, to) }); err == nil {
			_ = unix.Fsetxattr(int(file.Fd()), name, value, 0)
		}
	}
}

// accessList is the attribute in which Linux keeps the rights of further users and groups.
const accessList = "system.posix_acl_access"

func inGroup(file *os.File, group uint32) bool {
	var now unix.Stat_t
	return unix.Fstat(int(file.Fd()), &now) == nil && now.Gid == group
}

// sized asks get for the size of its answer, and then for the answer.
func sized(get func(to []byte) (int, error)) ([]byte, error) {
	size, err := get(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	answer := make([]byte, size)
	if size, err = get(answer); err != nil {
		return nil, err
	}
	return answer[:size], nil
}
