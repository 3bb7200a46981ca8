package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
)

// onlyImplements matches a comment that says no more than which interface a
// type or method implements, as "Read implements io.Reader." does.
var onlyImplements = regexp.MustCompile(
	`(?i)^((an?|the) )?(\w+ )?(implements?|satisfies|is an implementation of)( the)? [\w.\[\]]+( interface)?( for \*?\w+)?\.?$`)

// namesInterface takes such a comment apart. If it is all that a function would have, it becomes "T is an I."
var namesInterface = regexp.MustCompile(`^(\w+) (?:implements|satisfies|is an implementation of)(?: the)? ([\w.\[\]]*[\w\]])`)

// onlyGuards matches a comment that only announces "var _ I = T{}".
var onlyGuards = regexp.MustCompile(
	`(?i)^(interface guards?|((compile[- ]time )?(check|assert|assertion|ensure|verify|make sure):?( that)? )?\*?\w+ (implements|satisfies)( the)? [\w.\[\]]+( interface)?)\.?$`)

func matches(pattern *regexp.Regexp, group *ast.CommentGroup) bool {
	return group != nil && len(group.List) == 1 && pattern.MatchString(strings.TrimSpace(group.Text()))
}

// saysNothing reports whether a comment on t only repeats a name, or says what t implements.
// That is all there is to say of an adapter.
func saysNothing(t *throwaway.Type, group *ast.CommentGroup) bool {
	said := strings.TrimRight(strings.TrimSpace(group.Text()), ".- ")
	return throwaway.IsFunc(t.Named) || matches(onlyImplements, group) || len(group.List) == 1 && (said == t.Name() || said == t.Decl.Name.Name)
}

func (s *Planner) errComment(t *throwaway.Type, at ast.Node) error {
	return fmt.Errorf("the comment at %s describes %s as a type; reword or delete it first", s.Where(at), t.Name())
}

func isDocumented(t *throwaway.Type) bool {
	return slices.ContainsFunc(t.Docs(), func(group *ast.CommentGroup) bool {
		return group != t.Spec.Comment && !saysNothing(t, group)
	})
}

// A subject is what takes a type's place in its comments.
type subject struct {
	name string
	verb string // "is" for the func itself, "returns" for a function that makes it
}

func (s subject) isPronoun() bool { return s.name == "It" || strings.HasSuffix(s.name, " func") }

// An adoption is the comments on a declaration that goes, which the function for a type takes over.
type adoption struct {
	name string
	docs []*ast.CommentGroup
}

// documentation returns, as whole lines, what the comments on t still have to say
// about what takes its place. It leaves out those of the declared fields, which go with their variables.
func (w *writer) documentation(t *throwaway.Type, about subject, declared []*throwaway.Field) string {
	var paragraphs []string
	keptName := about.name
	for _, group := range append(w.adopted[t].docs, t.Docs()...) {
		if saysNothing(t, group) {
			w.fix.DropComment(group)
			if m := namesInterface.FindStringSubmatch(group.Text()); m != nil && m[1] == about.name && !isDocumented(t) && w.adopted[t].docs == nil {
				paragraphs = append(paragraphs, "// "+about.name+" "+needsAn.ReplaceAllString(about.verb+" a "+m[2], "$1 an $2")+".\n")
			}
			continue
		}
		text := w.reworded(group, about, t.Name(), t.Decl.Name.Name, w.adopted[t].name)
		if describesType.MatchString(text) || keptName != t.Name() && isIdentifierLike(t.Name()) && hasWord(text, t.Name()) {
			w.fix.Fail(w.errComment(t, group))
		}
		if paragraphs = append(paragraphs, text); strings.HasPrefix(text, "// "+about.name+" ") {
			about = subject{map[string]string{"is": "It", "returns": "The func"}[about.verb], "is"}
		}
	}
	notes := w.looseComments(t)
	for i, f := range t.Fields {
		if i > 0 && t.Fields[i-1].Syntax == f.Syntax || slices.ContainsFunc(declared, func(other *throwaway.Field) bool { return other.Syntax == f.Syntax }) {
			continue
		}
		notes += w.fieldNote(f, f.Syntax.Doc) + w.fieldNote(f, f.Syntax.Comment)
	}
	if notes != "" {
		paragraphs = append(paragraphs, notes)
	}
	return joinParagraphs(paragraphs...)
}

// joinParagraphs joins comments. A lone line gets no blank line before it, since gofmt might make it a heading.
func joinParagraphs(paragraphs ...string) (text string) {
	for _, p := range paragraphs {
		if text != "" && strings.Count(p, "\n") > 1 {
			text += "//\n"
		}
		text += p
	}
	return text
}

// describesType matches what a comment can say of a type, but not of a func.
var describesType = regexp.MustCompile(`\b(struct|([Tt]his|helper|is an?) type|receiver|embeds|embedded)\b|\bimplements (the )?[\w.]+( interface|[.,]?\n)`)

// rewordings turn the start of what a comment says of a type into what holds for its func.
var rewordings = []struct {
	old *regexp.Regexp
	new string // VERB stands for the verb of the subject
}{
	{regexp.MustCompile(`^(?:implements|satisfies)(?: the)? [\w.]+(?: interface)?(?:\.|,? and|;) (?:[Ii]t )?([a-z]+s )`), "$1"},
	{regexp.MustCompile(`^(?:implements|satisfies)(?: the)? [\w.]+(?: interface)? by `), "works by "},
	{regexp.MustCompile(`^(?:implements|satisfies|is an implementation of)(?: the)? ([\w.]+?)(?: interface)?( (?:that|which|for|to|with|using|and|so|in|on) |,|\.\s)`), "VERB a $1$2"},
	{regexp.MustCompile(`^is an? (?:\w+ )?(?:struct|type|interface) `), "VERB a func "},
	{regexp.MustCompile(`^is (an?|the) `), "VERB $1 "},
}

var startsWithVerb = regexp.MustCompile(`^([a-z]+s|will|can|should|must|may|always|never|only|just|[a-z]+ly)\b`)

var needsAn = regexp.MustCompile(`^(is|returns) a ((?i:[aeio]|http))`)

// reworded returns a doc comment as it reads of about, if it starts with one of the names in gone.
func (w *writer) reworded(group *ast.CommentGroup, about subject, gone ...string) string {
	text := commentLines(group)
	if words := strings.Fields(text); len(words) > 1 && token.IsIdentifier(words[1]) && isIdentifierLike(words[1]) && w.Lookup(group.Pos(), words[1]) == nil {
		gone = append(gone, words[1]) // The name is misspelt, or an earlier one.
	}
	for _, name := range gone {
		for _, article := range []string{"", "A ", "An ", "The "} {
			rest, ok := strings.CutPrefix(text, "// "+article+name+" ")
			if !ok {
				continue
			}
			said := rest
			for _, r := range rewordings {
				if r.old.MatchString(rest) {
					rest = r.old.ReplaceAllString(rest, strings.Replace(r.new, "VERB", about.verb, 1))
					rest = needsAn.ReplaceAllString(rest, "$1 an $2")
					break
				}
			}
			if about.verb == "returns" && !strings.HasPrefix(rest, "is ") && (rest == said || !strings.HasPrefix(rest, "returns ")) && startsWithVerb.MatchString(rest) {
				rest = "returns a func that " + rest
			}
			if (about.isPronoun() || name != about.name && !isIdentifierLike(name) && name != gone[0]) && !startsWithVerb.MatchString(rest) {
				return text // It is an order, as in "Say hello", or it is not English.
			}
			w.fix.DropComment(group)
			return "// " + about.name + " " + rest
		}
	}
	return text
}

// isIdentifierLike reports whether name could not be a word of plain English.
func isIdentifierLike(name string) bool { return len(wordsOf(name)) > 1 }

func hasWord(text, word string) bool {
	return strings.Contains(text, word) && regexp.MustCompile(`\b`+word+`\b`).MatchString(text)
}

// commentNaming returns a comment that has t's name, other than those that the fix
// rewrites: t's own, and those of its guards and constructors.
func (s *Planner) commentNaming(t *throwaway.Type) *ast.CommentGroup {
	if !isIdentifierLike(t.Name()) {
		return nil
	}
	own := t.Docs()
	for _, ctor := range t.Dissolved {
		own = append(own, ctor.Doc)
	}
	if len(t.Sites) == 1 && throwaway.ConstructorOf(t.Sites[0]) != nil {
		own = append(own, throwaway.ConstructorOf(t.Sites[0]).Doc)
	}
	names := func(c *ast.Comment) bool { return hasWord(c.Text, t.Name()) }
	for _, pkg := range s.Packages {
		if namesake := pkg.Types.Scope().Lookup(t.Name()); namesake != nil && namesake != t.Named.Obj() {
			continue
		}
		for _, file := range pkg.Files {
			for _, group := range file.Syntax.Comments {
				if slices.ContainsFunc(group.List, names) && !slices.Contains(own, group) && !matches(onlyGuards, group) {
					return group
				}
			}
		}
	}
	return nil
}

// documentSite returns the comment that goes above the literal which replaces t at a site.
// If a constructor returns the site, what was said of the type is now said of that.
func (w *writer) documentSite(t *throwaway.Type, made *throwaway.Site, declared []*throwaway.Field) string {
	ctor := throwaway.ConstructorOf(made)
	if ctor == nil {
		return w.documentation(t, subjectOf(made), declared)
	}
	about, doc := subject{ctor.Name.Name, "returns"}, ""
	if !throwaway.SaysNothing(ctor.Doc) || !isDocumented(t) && ctor.Doc != nil {
		noun := "func"
		if iface := w.interfaceOf(t); iface != nil {
			noun = types.TypeString(iface, func(*types.Package) string { return "" })
		}
		doc, about = commentLines(ctor.Doc), subject{"The func", "is"}
		if isIdentifierLike(t.Name()) {
			doc = regexp.MustCompile(`\*?\b`+t.Name()+`\b( (struct|instance|object))?`).ReplaceAllLiteralString(doc, noun)
		}
	}
	if doc = joinParagraphs(doc, w.documentation(t, about, declared)); doc != commentLines(ctor.Doc) {
		w.fix.DropComment(ctor.Doc)
		w.fix.Replace(withDoc(ctor, ctor.Doc), ctor.Pos(), doc)
	}
	return ""
}

// looseComments returns the comments within the struct that belong to no field.
func (w *writer) looseComments(t *throwaway.Type) string {
	var text strings.Builder
	for _, c := range w.Comments(t.Spec.Pos(), t.Spec.End()) {
		in := func(group *ast.CommentGroup) bool { return group != nil && slices.Contains(group.List, c) }
		if !slices.ContainsFunc(t.Fields, func(f *throwaway.Field) bool {
			return in(f.Syntax.Doc) || in(f.Syntax.Comment) || throwaway.Within(c, f.Syntax)
		}) {
			text.WriteString(c.Text + "\n")
		}
	}
	return text.String()
}

// fieldNote returns a field's comment such that it is clear away from the field.
func (w *writer) fieldNote(f *throwaway.Field, group *ast.CommentGroup) string {
	text := commentLines(group)
	rest, isLine := strings.CutPrefix(text, "// ")
	if !isLine || strings.HasPrefix(rest, f.Name()+" ") {
		return text
	}
	w.fix.DropComment(group)
	return "// " + f.Name() + ": " + rest
}

// withComments returns the declarations of the fields' variables, a line each, with the fields' comments.
func withComments(fields []*throwaway.Field, declarations []string) string {
	var text strings.Builder
	for i, f := range fields {
		if slices.ContainsFunc(fields[:i], func(other *throwaway.Field) bool { return other.Syntax == f.Syntax }) {
			text.WriteString(declarations[i] + "\n")
		} else {
			text.WriteString(commentLines(f.Syntax.Doc) + strings.TrimSpace(declarations[i]+" "+commentLines(f.Syntax.Comment)) + "\n")
		}
	}
	return text.String()
}

func commentLines(group *ast.CommentGroup) string {
	var text strings.Builder
	if group != nil {
		for _, c := range group.List {
			text.WriteString(c.Text + "\n")
		}
	}
	return text.String()
}

// deleteMethod deletes t's method, and moves the comments on t to its first site.
func (w *writer) deleteMethod(t *throwaway.Type) {
	w.fix.Delete(t.Decl)
	if i := slices.IndexFunc(t.Sites, func(made *throwaway.Site) bool {
		return !w.nested[made.At.Node()] && w.Together(t.Decl.Pos(), made.At.Node().Pos())
	}); i >= 0 {
		w.commentOn(t.Sites[i], w.documentSite(t, t.Sites[i], nil))
	} else if text := w.documentation(t, subject{}, nil); text != "" {
		w.fix.Fail(w.errComment(t, t.Spec))
	}
}

// commentOn puts whole lines of comment above a site.
func (w *writer) commentOn(made *throwaway.Site, text string) {
	if text == "" {
		return
	}
	pos := w.lineHolder(made.At).Pos()
	if !w.File(pos).StartsLine(pos) {
		text = "\n" + text
	}
	w.insertComment(pos, text)
}

// subjectOf returns what a comment calls the func of a site: the package-level variable that it initialises, if any.
func subjectOf(made *throwaway.Site) subject {
	spec, ok := made.At.Parent().Node().(*ast.ValueSpec)
	if ok && len(spec.Names) == 1 && spec.Names[0].Name != "_" && made.At.Parent().Parent().ParentEdgeKind() == edge.File_Decls {
		if spec.Doc == nil && made.At.Parent().Parent().Node().(*ast.GenDecl).Doc == nil {
			return subject{spec.Names[0].Name, "is"}
		}
	}
	return subject{"This func", "is"}
}

// insertComment puts whole lines of comment before the code at pos.
func (w *writer) insertComment(pos token.Pos, text string) {
	// The comment is indented like the line, and so must be the code that it displaces.
	w.fix.Insert(pos, text)
	w.fix.Insert(pos, w.File(pos).Indent(pos))
}

// lineHolder returns the node above which a comment about the expression at belongs.
func (w *writer) lineHolder(at inspector.Cursor) ast.Node {
	for ; ; at = at.Parent() {
		switch pos := at.Node().Pos(); at.ParentEdgeKind() {
		case edge.BlockStmt_List, edge.CaseClause_Body, edge.CommClause_Body, edge.File_Decls:
			return at.Node()
		case edge.CompositeLit_Elts, edge.CallExpr_Args, edge.GenDecl_Specs:
			if w.File(pos).StartsLine(pos) {
				return at.Node()
			}
		}
	}
}

func (w *writer) dropGuardComments(guard inspector.Cursor) {
	spec, decl := guard.Node().(*ast.ValueSpec), guard.Parent().Node().(*ast.GenDecl)
	for _, group := range []*ast.CommentGroup{decl.Doc, spec.Doc, spec.Comment} {
		if matches(onlyGuards, group) {
			w.fix.DropComment(group)
		}
	}
}
