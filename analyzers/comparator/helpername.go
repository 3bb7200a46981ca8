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

// mayNameAnOrdering is a quick test of whether text can hold a match of orderingName.
func mayNameAnOrdering(text string) bool {
	return strings.Contains(text, "ess") || strings.Contains(text, "efore")
}

var initialisms = []string{"api", "cidr", "cpu", "dns", "http", "id", "ip", "json", "pc", "uid", "uri", "url", "uuid"}

// threeWayName returns compareName for nameLess, or "" if name does not say that it orders.
func threeWayName(name string) string {
	if !mayNameAnOrdering(name) {
		return ""
	}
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
	case h.decl.Recv != nil && h.InInterface(h.obj.Name()):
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

// isMemberTaken reports whether the new name could clash with a field or method, or with what
// another fix makes of one. A method of another type cannot, unless one of the two types is embedded.
func (h *helper) isMemberTaken() bool {
	own, members := receiverOf(h.obj), membersOf(h.Context)
	return h.UnseenMentions(h.newName) || slices.ContainsFunc(members.byName[h.newName], func(member types.Object) bool {
		other := receiverOf(member)
		return member != h.obj && (other == nil || other == own || isInterfaceMethod(member) || members.embedded[own] || members.embedded[other])
	})
}

// isNameTaken reports whether the new name means something already, or may once another fix is applied.
func (h *helper) isNameTaken() bool {
	if h.NewFix().FreshName(h.decl.Pos(), h.newName) != h.newName {
		return true
	}
	isHidden := func(use inspector.Cursor) bool { return h.Lookup(use.Node().Pos(), h.newName) != nil }
	return slices.ContainsFunc(h.Uses(h.obj), isHidden) || claimsOf(h.Context).functions[h.newName] > 1
}

// isWord reports whether the helper's name is also plain English, as less is.
func (h *helper) isWord() bool { return h.obj.Name() == strings.ToLower(h.obj.Name()) }

func (h *helper) oldName() *regexp.Regexp { return regexp.MustCompile(`\b` + h.obj.Name() + `\b`) }

// isDescribedElsewhere reports whether a directive, or a comment other than its own, names the helper.
func (h *helper) isDescribedElsewhere() bool {
	return slices.ContainsFunc(mentionsOf(h.Context)[h.obj.Name()], func(m mention) bool {
		return m.directive || m.group != h.decl.Doc && !h.isWord()
	})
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
