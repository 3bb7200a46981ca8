package sorter

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// commonplaces are the words of comments that say only what sort.Interface does.
const commonplaces = `a an and are as assert at attaches be before by check collection compile container element elements ensure
	exchanges for func function guard i implement implementation implements in index indexes indices interface is it items j
	len length less list method methods must number of part reports required return returns satisfies satisfy should slice
	sort sorted sorting swap swaps than that the this time to two type used whether with embedded providing using value`

// isBoilerplate reports whether a comment says nothing of its own but the given names.
func isBoilerplate(group *ast.CommentGroup, names string) bool {
	known, said := words(commonplaces+" "+names), words(group.Text())
	return len(said) > 0 && !slices.ContainsFunc(said, func(word string) bool { return !slices.Contains(known, word) })
}

func words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// saysMore matches the words with which a comment goes on from what a method does to something else.
var saysMore = regexp.MustCompile(`[,;:(]|\. |\b(so|but|because|must|only|not|never|unless|while|under)\b`)

// onlyDescribes reports whether a comment is one plain sentence on what the method name does.
func onlyDescribes(group *ast.CommentGroup, name string) bool {
	return len(group.List) == 1 && strings.HasPrefix(group.Text(), name+" ") && !saysMore.MatchString(group.Text())
}

// commentsOn returns the comments that belong to a type or value spec.
func commentsOn(spec inspector.Cursor) []*ast.CommentGroup {
	var groups []*ast.CommentGroup
	if decl := spec.Parent().Node().(*ast.GenDecl); len(decl.Specs) == 1 {
		groups = append(groups, decl.Doc)
	}
	switch spec := spec.Node().(type) {
	case *ast.TypeSpec:
		groups = append(groups, spec.Doc, spec.Comment)
	case *ast.ValueSpec:
		groups = append(groups, spec.Doc, spec.Comment)
	}
	return slices.DeleteFunc(groups, func(group *ast.CommentGroup) bool { return group == nil })
}

// implementsSort matches the part of a sentence that is no longer true once the type has gone.
var implementsSort = regexp.MustCompile(
	`^(?:implements|satisfies|is an?|attaches the methods of) (?:the )?sort\.Interface(?: interface| implementation)?,? ?` +
		`(?:to sort|(?:for|by) sorting|that sorts|and sorts|sorting|for|to)? ?`)

// returnsTrue matches how a comment on Less describes its result.
var returnsTrue = regexp.MustCompile(`^(?:(?:reports|returns) whether|returns true (?:iff?|when)) `)

// reword makes what a comment says of a sorter or its Less true of a comparison.
func reword(predicate string) string {
	if intro := implementsSort.FindString(predicate); intro != "" {
		rest := predicate[len(intro):]
		if strings.HasPrefix(rest, "so ") || strings.HasPrefix(rest, "because ") {
			return "exists " + rest
		}
		return "orders " + rest
	}
	return returnsTrue.ReplaceAllString(predicate, "is negative if ")
}

// theSort is what a comment on Len or Swap comes to be about.
const theSort = "The sort"

// documentation returns, as whole lines, what the comments on the type and its
// methods still have to say, with subject in the place of their names.
func (r *Removal) documentation(subject string) string {
	var text strings.Builder
	add := func(group *ast.CommentGroup, name, subject string) {
		if group == nil {
			return
		}
		if isBoilerplate(group, name+" "+types.TypeString(r.order.Elem, (*types.Package).Name)) || subject == theSort && onlyDescribes(group, name) {
			r.Fix.DropComment(group)
			return
		}
		for i, comment := range group.List {
			line := comment.Text
			if rest, ok := cutSubject(line, name); ok && i == 0 {
				if strings.Contains(text.String(), "// "+subject+" ") {
					subject = "It"
				}
				line = "// " + subject + " " + reword(rest)
				r.Fix.DropComment(&ast.CommentGroup{List: group.List[:1]})
			}
			text.WriteString(strings.TrimSpace(line) + "\n")
		}
	}
	for _, group := range commentsOn(r.spec) {
		add(group, r.named.Obj().Name(), subject)
	}
	for _, comment := range r.Comments(r.spec.Node().Pos(), r.spec.Node().End()) {
		text.WriteString(comment.Text + "\n")
	}
	add(r.order.Decl.Node().(*ast.FuncDecl).Doc, "Less", subject)
	for _, method := range r.methods {
		if decl := method.Node().(*ast.FuncDecl); method != r.order.Decl {
			add(decl.Doc, decl.Name.Name, theSort)
			for _, comment := range r.Comments(decl.Pos(), r.File(decl.Pos()).LineEnd(decl.End())) {
				text.WriteString(comment.Text + "\n")
			}
		}
	}
	return text.String()
}

// cutSubject returns what a line comment that starts with name goes on to say.
func cutSubject(line, name string) (string, bool) {
	for _, article := range []string{"", "A ", "An ", "The "} {
		if rest, ok := strings.CutPrefix(line, "// "+article+name+" "); ok {
			return rest, true
		}
	}
	return "", false
}

// moveComments puts the documentation above the first sort.
func (r *Removal) moveComments() {
	stmt := r.sites[0].Call
	for !slices.Contains([]edge.Kind{edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body, edge.File_Decls}, stmt.ParentEdgeKind()) {
		stmt = stmt.Parent()
	}
	pos := stmt.Node().Pos()
	file := r.File(pos)
	if text := r.documentation("The comparison"); text != "" {
		if !file.StartsLine(pos) {
			text = "\n" + text
		}
		r.Fix.Insert(pos, text)
		r.Fix.Insert(pos, file.Indent(pos))
	}
}
