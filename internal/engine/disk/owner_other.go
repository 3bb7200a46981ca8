//go:build !unix

package disk

import (
	"io/fs"
	"os"
)

// copyOwner does nothing where a new file takes its access from its folder.
func copyOwner(*os.File, fs.FileInfo) {}

// MayWrite reports whether the user has permission to write the file. Here its mode says it all.
func MayWrite(string) bool { return true }
