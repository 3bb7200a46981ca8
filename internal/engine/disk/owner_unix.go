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
