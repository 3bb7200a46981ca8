package throwaway

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/initorder"
)

// GoesUnmissed checks that nothing beyond t's sites and uses depends on the
// type. It has to search widely, so it is asked only once a fix is in sight.
func (s *Survey) GoesUnmissed(t *Type) error {
	if err := s.noUnseenFileHas(t.Spec.Pos(), t.Names); err != nil {
		return err
	}
	if s.isQuoted(t.Name()) {
		return fmt.Errorf("a string or directive spells the name %s; change that first", t.Name())
	}
	if i := slices.IndexFunc(t.Names, s.HasExample); i >= 0 {
		return errExample(t.Names[i])
	}
	pkg := s.At(t.Decl.Pos())
	if err := forward.For(pkg).IgnoresStack(t.Method); err != nil {
		return err
	}
	// Another package's variables are initialised after all of this one's.
	return initorder.CanMove(pkg, t.Method, slices.DeleteFunc(t.Places(), func(at inspector.Cursor) bool { return pkg.File(at.Node().Pos()) == nil }))
}

func errExample(name string) error {
	return fmt.Errorf("Example%s would be left without its subject; rename or delete that first", name) //nolint:staticcheck // It starts with a name.
}

// ErrUnseen is a reason that a pass with more files may not have.
var ErrUnseen = errors.New("a file outside this build may use it")

// noUnseenFileHas checks the files that the package at pos leaves out. With the
// whole module in view, the command looks at those itself, in their own builds.
func (s *Survey) noUnseenFileHas(pos token.Pos, names []string) error {
	if i := slices.IndexFunc(names, s.At(pos).UnseenMentions); i >= 0 && s.Context.Module == nil {
		return fmt.Errorf("%w, since it mentions %s; the command sees more builds if run as `funclint ./...`", ErrUnseen, names[i])
	}
	return nil
}

func endsName(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// isQuoted reports whether the type called name is spelled as the runtime and
// the linker spell it, "pkg.name" or "(*name)", in a string or a //go:linkname
// directive. Such code expects to meet the type in a stack trace or in output.
// A word of a directive that runs a generator counts too.
func (s *Survey) isQuoted(name string) bool {
	if s.quoted != nil {
		return s.quoted[name]
	}
	s.quoted = map[string]bool{}
	prefixes := []string{"(*"}
	for _, pkg := range s.Packages {
		prefixes = append(prefixes, pkg.Types.Name()+".")
	}
	scan := func(text string) {
		for _, prefix := range prefixes {
			for _, rest, ok := strings.Cut(text, prefix); ok; _, rest, ok = strings.Cut(rest, prefix) {
				after := strings.TrimLeftFunc(rest, func(r rune) bool { return !endsName(r) })
				s.quoted[rest[:len(rest)-len(after)]] = true
			}
		}
	}
	for _, pkg := range s.Packages {
		for at := range pkg.Inspector.Root().Preorder((*ast.BasicLit)(nil), (*ast.File)(nil)) {
			switch n := at.Node().(type) {
			case *ast.BasicLit:
				scan(n.Value)
			case *ast.File:
				for _, c := range pkg.Comments(n.FileStart, n.FileEnd) {
					if strings.HasPrefix(c.Text, "//go:linkname ") {
						scan(c.Text)
					} else if strings.HasPrefix(c.Text, "//go:generate ") || strings.HasPrefix(c.Text, "//counterfeiter:") {
						for word := range strings.FieldsFuncSeq(c.Text, endsName) {
							s.quoted[word] = true
						}
					}
				}
			}
		}
	}
	return s.quoted[name]
}
