package helper

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"sync"
)

// seqSource is seq/seq.go, which go:embed cannot reach from here.
//
//go:generate cp ../../../seq/seq.go seq.txt
//go:embed seq.txt
var seqSource string

// SeqPath is where seq can be read, or imported from. It is in two parts because
// `funclint gopls` rewrites each string that starts like one of our import paths.
const SeqPath = "github.com/funclint" + "/funclint/seq"

// Seq has every function that funclint can put in a copy of seq.
var Seq = &Package{Path: SeqPath, Name: "seq", Source: sync.OnceValue(func() *Source {
	l := &loader{fset: token.NewFileSet(), locate: nowhere}
	file, _ := parser.ParseFile(l.fset, SeqPath+"/"+CopyFile, seqSource, parser.SkipObjectResolution) // It compiles.
	return l.sourceOf(SeqPath, []*ast.File{file})
})}

// Where `funclint init` writes its copy, within the module.
const (
	CopyPath = "/internal/seq"
	CopyFile = "seq.go"
)

// A CopyState says whether a package is a copy of seq.
type CopyState int

// The states. funclint may add functions to an unedited copy.
const (
	NoCopy CopyState = iota
	Unedited
	Edited
)

// marker tells a copy of seq, however it has been edited, from a package of the user's own.
const marker = "// Copied by `funclint init`."

// header ends in the checksum of what follows it, by which any release can tell an unedited copy.
const header = marker + " The file is yours, under the 0BSD licence.\n" +
	"// Until you edit it, `funclint init -update` refreshes it. Checksum: %s\n\n"

// firstCopy is the checksum of the whole of the one copy that has none in its header.
const firstCopy = "8969b3d4df3ff3a0"

func checksum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content))[:16] }

// Seal returns the content of an unedited copy that has the given source.
func Seal(source []byte) []byte { return append(fmt.Appendf(nil, header, checksum(source)), source...) }

// Unseal returns the source that follows the header of an unedited copy.
func Unseal(content []byte) []byte {
	_, source, _ := bytes.Cut(Plain(content), []byte("\n\n"))
	return source
}

// Plain undoes what an editor or git may do to a file that nobody edits.
func Plain(content []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(content, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
}

// StateOf says what a package is whose [CopyFile] has the given content.
func StateOf(content []byte) CopyState {
	switch {
	case !bytes.Contains(content, []byte(marker)):
		return NoCopy
	case bytes.Equal(Plain(content), Seal(Unseal(content))) || checksum(Plain(content)) == firstCopy:
		return Unedited
	}
	return Edited
}
