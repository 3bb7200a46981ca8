package output

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// A FixedFile is a file before and after some fixes.
type FixedFile struct {
	Name     string
	Old, New []byte
}

// Patch returns a patch that `git apply` and `patch -p1` take in p.Dir or, if a
// file lies outside that, in the nearest folder above that holds them all.
//
// It has no "diff --git" lines: git would then look for the files from the top
// of the repository, and silently skip them when run in a folder below.
func (p Printer) Patch(files []FixedFile) string {
	base := p.Dir
	byName := map[string]FixedFile{}
	for _, file := range files {
		byName[file.Name] = file
		for !strings.HasPrefix(file.Name, base+string(filepath.Separator)) && filepath.Dir(base) != base {
			base = filepath.Dir(base)
		}
	}
	var out strings.Builder
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		rel := filepath.ToSlash(Printer{Dir: base}.relative(name))
		if body := hunks(byName[name].Old, byName[name].New); body != "" {
			fmt.Fprintf(&out, "--- %s\n+++ %s\n", patchName("a/"+rel), patchName("b/"+rel))
			for line := range strings.Lines(body) {
				if style, changed := map[byte]string{'-': red, '+': green}[line[0]]; changed && p.Terminal {
					line = p.paint(style, Printable(strings.TrimRight(line, "\r\n"))) + "\n"
				}
				out.WriteString(line)
			}
		}
	}
	return out.String()
}

// patchName writes a file's name as git does.
func patchName(name string) string {
	var quoted strings.Builder
	for _, b := range []byte(name) {
		if b < ' ' || b == '"' || b == '\\' {
			fmt.Fprintf(&quoted, `\%03o`, b)
		} else {
			quoted.WriteByte(b)
		}
	}
	switch {
	case quoted.String() != name:
		return `"` + quoted.String() + `"`
	case strings.Contains(name, " "):
		return name + "\t"
	}
	return name
}
