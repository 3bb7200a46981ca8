// Package rule declares rules, runs them over a package and collects what they find.
package rule

import (
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule/spell"
)

// A Rule is the one declaration of a check. The command's `rules` and `explain`,
// the analyzer's Doc and URL, and docs/rules.md are made from it.
type Rule struct {
	Name    string // lower case, with hyphens
	Summary string // one line, with no full stop
	Why     string

	// Before and After are imports and declarations with no package clause.
	// After is what -fix makes of Before or, where there is no fix, the cure.
	Before, After string
	Example       Example

	OptIn  bool
	Go     string // the least Go version of a file that the rule reports in, such as "go1.21"
	Fix    FixKind
	Safety string // when the fix is safe and when it is not

	// Check is called for each node of the types in Nodes.
	Nodes []ast.Node
	Check func(c *Context, at inspector.Cursor)
}

// An Example says what a rule's documented example needs of its module.
type Example struct {
	Go         string // such as "1.21"; the default is a current version
	Pipeline   bool   // after `funclint init`
	Functional bool   // with style = "functional"
}

// A FixKind says which fixes a rule can offer.
type FixKind int

// The kinds of fix.
const (
	SafeFix FixKind = iota
	SafeOrUnsafeFix
	UnsafeFix
	NoFix
)

func (k FixKind) String() string {
	return [...]string{SafeFix: "safe", SafeOrUnsafeFix: "safe or unsafe", UnsafeFix: "unsafe", NoFix: "none"}[k]
}

// A Set is the rules of one analyzer.
type Set struct {
	Name    string
	Summary string
	// Hazards means that the rules find bugs: each is reported even if its fix
	// fails. Otherwise they are refactorings, and at most one is reported at a node.
	Hazards bool
	Rules   []*Rule
	// Advice ends each reason to decline that has no next step of its own after a semicolon.
	Advice string

	// Group, if the rules defer anything, picks the leads that the facts of the whole
	// module leave in the running, and puts those that one fix may need together. With
	// all set it drops none that may have a reason to give.
	Group func(leads []Lead, facts *typeuse.Graph, all bool) [][]Lead
}

// ID returns the name by which users know r, as analyzer/rule.
func (s *Set) ID(r *Rule) string { return s.Name + "/" + r.Name }

// Home is the address of the project.
const Home = "https://github.com/funclint/funclint"

// URL returns the address of the documentation of an analyzer or analyzer/rule.
func URL(name string) string { return Home + "/blob/main/docs/rules.md#" + Anchor(name) }

// Anchor returns the fragment that Markdown renderers give to the heading name.
func Anchor(name string) string { return strings.ReplaceAll(name, "/", "") }

// Sets are the analyzers of a suite.
type Sets []*Set

// Names returns the name of every analyzer and rule.
func (sets Sets) Names() []string {
	var names []string
	for _, set := range sets {
		names = append(names, set.Name)
		for _, r := range set.Rules {
			names = append(names, set.ID(r))
		}
	}
	return names
}

// Find returns the rule called analyzer/rule, or nil.
func (sets Sets) Find(id string) *Rule {
	for _, set := range sets {
		if i := slices.IndexFunc(set.Rules, func(r *Rule) bool { return set.ID(r) == id }); i >= 0 {
			return set.Rules[i]
		}
	}
	return nil
}

// CheckName reports whether name is that of an analyzer or rule.
func (sets Sets) CheckName(name string) error {
	if names := sets.Names(); !slices.Contains(names, name) {
		return spell.Unknown("rule", name, names)
	}
	return nil
}
