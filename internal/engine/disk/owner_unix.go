//go:build unix

package disk

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner matters when root fixes a user's files, as in a container. Other
// users cannot give a file away, so a failure is no error.
func copyOwner(file *os.File, like fs.FileInfo) {
	if stat, ok := like.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(int(stat.Uid), int(stat.Gid))
	}
}

// MayWrite reports whether the user has permission to write the file.
func MayWrite(name string) bool {
	const write = 2
	return syscall.Access(name, write) == nil
}
