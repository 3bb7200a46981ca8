// Package funclint carries funclint's own source into the command, which needs
// no checkout to copy seq into a module or to compile the analyzers into gopls.
//
// The analyzers are in [github.com/funclint/funclint/analyzers].
package funclint

import (
	"embed"
	"io/fs"
)

//go:embed analyzers seq/seq.go seq/extra.go
//go:embed internal/edit internal/proof internal/rule internal/host/suite internal/host/goplshook
var source embed.FS

// Source returns Go files of this module, under their paths in it. Which ones may change.
func Source() fs.FS { return source }

// Seq returns the files of package seq, under their own names.
func Seq() fs.FS {
	seq, _ := fs.Sub(source, "seq") // It fails only for a malformed name.
	return seq
}
