package throwaway

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"strings"
	"unicode"

	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/initorder"
)

// GoesUnmissed checks that nothing beyond t's sites and uses depends on the
// type. It has to search widely, so it is asked only once a fix is in sight.
func (s *Survey) GoesUnmissed(t *Type) error {
	for _, name := range t.retyped {
		if s.UnseenMentions(name) {
			return unseen(name)
		}
	}
	if s.isQuoted(t.Name()) {
		return fmt.Errorf("a string or directive spells its name: %s", t.Name())
	}
	if err := forward.For(s.Context).IgnoresStack(t.Method); err != nil {
		return err
	}
	return initorder.CanMove(s, t.Method, t.Places())
}

// ErrUnseen is a reason that a pass with more files may not have.
var ErrUnseen = errors.New("a file outside this build may use it")

func unseen(name string) error { return fmt.Errorf("%w: %s", ErrUnseen, name) }

// isQuoted reports whether the type called name is spelled as the runtime and
// the linker spell it, "pkg.name" or "(*name)", in a string or a //go:linkname
// directive. Such code expects to meet the type in a stack trace or in output.
func (s *Survey) isQuoted(name string) bool {
	if s.quoted != nil {
		return s.quoted[name]
	}
	s.quoted = map[string]bool{}
	prefixes := []string{s.Types.Name() + ".", "(*"}
	scan := func(text string) {
		for _, prefix := range prefixes {
			for _, rest, ok := strings.Cut(text, prefix); ok; _, rest, ok = strings.Cut(rest, prefix) {
				after := strings.TrimLeftFunc(rest, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
				s.quoted[rest[:len(rest)-len(after)]] = true
			}
		}
	}
	for at := range s.Inspector.Root().Preorder((*ast.BasicLit)(nil)) {
		if lit := at.Node().(*ast.BasicLit); lit.Kind == token.STRING {
			scan(lit.Value)
		}
	}
	for _, file := range s.Files {
		for _, group := range file.Syntax.Comments {
			for _, c := range group.List {
				if strings.HasPrefix(c.Text, "//go:linkname ") {
					scan(c.Text)
				}
			}
		}
	}
	return s.quoted[name]
}
