package comparator

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
)

// orderingName matches lessByName, nameLess and nameIsBefore, and captures the words besides the verb.
var orderingName = regexp.MustCompile(
	`^(?:(?:less|before|isLess|isBefore)(?:Than)?(\p{Lu}.*)?|(.+?)(?:Is|Sorts|Comes)?(?:Less|Before)(?:Than|Func|Fn)?)$`)

var initialisms = []string{"api", "cidr", "cpu", "dns", "http", "id", "ip", "json", "pc", "uid", "uri", "url", "uuid"}

// threeWayName returns compareName for nameLess, or "" if name does not say that it orders.
func threeWayName(name string) string {
	match := orderingName.FindStringSubmatch(name)
	switch {
	case match == nil:
		return ""
	case slices.Contains(initialisms, match[2]):
		return "compare" + strings.ToUpper(match[2])
	case match[2] != "":
		return "compare" + capitalised(match[2])
	}
	return "compare" + match[1]
}

// rename picks the new name, and checks that neither it nor the loss of the old one is noticed.
func (h *helper) rename() error {
	h.newName = threeWayName(h.obj.Name())
	switch {
	case h.newName == "":
		return mustStay(h.obj, "has a name with no three-way form")
	case h.decl.Recv != nil && h.mayBeInInterface():
		return mustStay(h.obj, "may be called through an interface")
	case h.decl.Recv != nil && h.isMemberTaken(), h.decl.Recv == nil && h.isNameTaken():
		return mustStay(h.obj, "cannot be called "+h.newName)
	case h.isDescribedElsewhere():
		return mustStay(h.obj, "is named by a comment elsewhere")
	case describesBoolean.MatchString(strings.Join(h.newDoc(), "\n")):
		return mustStay(h.obj, "is documented as true or false")
	}
	return nil
}

// hasMember reports whether match holds for another field or method of the package.
func (h *helper) hasMember(match func(member types.Object) bool) bool {
	for _, obj := range h.Info.Defs {
		if obj != nil && obj.Parent() == nil && obj != h.obj && match(obj) {
			return true
		}
	}
	return false
}

// mayBeInInterface reports whether an interface has a method of the helper's name.
func (h *helper) mayBeInInterface() bool {
	return h.hasMember(func(member types.Object) bool {
		return member.Name() == h.obj.Name() && isInterfaceMethod(member)
	})
}

// isMemberTaken reports whether the new name could clash with a field or method, or with what
// another fix makes of one. A method of another type cannot, unless one of the two types is embedded.
func (h *helper) isMemberTaken() bool {
	own := receiverOf(h.obj)
	return h.UnseenMentions(h.newName) || h.hasMember(func(member types.Object) bool {
		if member.Name() != h.newName && threeWayName(member.Name()) != h.newName {
			return false
		}
		other := receiverOf(member)
		return other == nil || other == own || isInterfaceMethod(member) || isEmbedded(h.Info, own) || isEmbedded(h.Info, other)
	})
}

// isNameTaken reports whether the new name means something already, or may once another fix is applied.
func (h *helper) isNameTaken() bool {
	if h.NewFix().FreshName(h.decl.Pos(), h.newName) != h.newName {
		return true
	}
	isHidden := func(use inspector.Cursor) bool { return h.Lookup(use.Node().Pos(), h.newName) != nil }
	return slices.ContainsFunc(h.Uses(h.obj), isHidden) || slices.ContainsFunc(h.Types.Scope().Names(), func(name string) bool {
		switch obj := h.Types.Scope().Lookup(name).(type) {
		case *types.Func:
			return obj != h.obj && threeWayName(name) == h.newName
		case *types.TypeName:
			named, ok := obj.Type().(*types.Named)
			return ok && "compare"+capitalised(name) == h.newName && hasSortMethods(named)
		}
		return false
	})
}

// isWord reports whether the helper's name is also plain English, as less is.
func (h *helper) isWord() bool { return h.obj.Name() == strings.ToLower(h.obj.Name()) }

func (h *helper) oldName() *regexp.Regexp { return regexp.MustCompile(`\b` + h.obj.Name() + `\b`) }

// isDescribedElsewhere reports whether a directive, or a comment other than its own, names the helper.
func (h *helper) isDescribedElsewhere() bool {
	for _, file := range h.Files {
		for _, group := range file.Syntax.Comments {
			for _, comment := range group.List {
				isDirective := strings.HasPrefix(comment.Text, "//go:") || strings.HasPrefix(comment.Text, "//export ")
				if (isDirective || group != h.decl.Doc && !h.isWord()) &&
					strings.Contains(comment.Text, h.obj.Name()) && h.oldName().MatchString(comment.Text) {
					return true
				}
			}
		}
	}
	return false
}

var describesBoolean = regexp.MustCompile(`\b(?:true|false|whether|bool|boolean)\b`)

// newDoc returns the lines of the helper's doc comment as they must read afterwards.
func (h *helper) newDoc() (lines []string) {
	if h.decl.Doc == nil {
		return nil
	}
	for i, comment := range h.decl.Doc.List {
		line := comment.Text
		if rest, ok := cutSubject(line, h.obj.Name()); ok && i == 0 {
			line = "// " + h.newName + " " + reword(rest)
		}
		if !h.isWord() {
			line = h.oldName().ReplaceAllLiteralString(line, h.newName)
		}
		lines = append(lines, line)
	}
	return lines
}

func (h *helper) redocument(fix *edit.Fix) {
	for i, line := range h.newDoc() {
		if old := h.decl.Doc.List[i]; line != old.Text {
			fix.DropComment(&ast.CommentGroup{List: []*ast.Comment{old}})
			fix.Replace(old.Pos(), h.File(old.Pos()).CommentEnd(old), line)
		}
	}
}
