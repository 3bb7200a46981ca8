package rule

import (
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule/config"
)

// A View says how much of the module a host shows to the rules.
type View int

// The kinds of [View].
const (
	// OnePackage is all that go vet, golangci-lint and gopls show. A rule may point to the command.
	OnePackage View = iota
	// NoModule is one package that the command reads outside the user's modules.
	NoModule
	// FirstPass is one package of the user's. A rule can ask for a second pass with [Context.Defer].
	FirstPass
	// WholeModule is the second pass: every package that mentions the types in question.
	WholeModule
)

// SeeCommand ends the message of a finding that has no fix because its host shows [OnePackage].
const SeeCommand = "; the fix needs the whole module in view, so run `funclint -fix ./...`"

// A Lead is a declaration about which one package cannot decide. It is plain data, which the cache holds.
type Lead struct {
	Set    string
	Name   typeuse.Name
	Method string
	Role   Role
	Public bool         `json:",omitempty"`
	Enters typeuse.Name `json:",omitempty"` // an interface that its own package converts it to

	// The node that the rules were looking at.
	File             string
	Start, End, Line int
}

// A Role says what may come of a lead.
type Role int

// The kinds of [Role].
const (
	// Partner is a type that can go only along with its interface. The second pass does not visit it.
	Partner Role = iota
	// Interface is one that may be reported if its implementations are leads too.
	Interface
	// Unconverted is a type that may be reported if nothing converts it to an interface.
	Unconverted
	// Likely is a declaration that may be reported whatever the facts of other packages say.
	Likely
)

// A Module is what all the packages of the user's modules have to say about a group of leads.
type Module struct {
	Leads     []Lead
	Notices   map[typeuse.Name][]typeuse.Notice // for the leads, and for the interfaces that they are converted to
	Published []typeuse.Name                    // those of the same that other modules can reach
}

// Defer asks for the node that is being looked at to be visited again with the
// [WholeModule] in view. The caller fills in what the lead says of obj.
func (c *Context) Defer(obj types.Object, lead Lead) {
	if c.View != FirstPass || !c.Editable(c.node.Pos()) && lead.Role != Partner {
		return
	}
	for _, r := range c.set.Rules {
		// A comment on it does not count as unused, since the second pass may need it.
		c.directives[c.File(obj.Pos())].Suppress(c.set.ID(r), obj.Pos(), obj.Pos())
	}
	file := c.File(c.node.Pos())
	lead.Set, lead.Name, lead.Public = c.set.Name, typeuse.NameOf(obj), c.Public(obj)
	lead.File, lead.Start, lead.End, lead.Line = file.Name, file.Offset(c.node.Pos()), file.Offset(c.node.End()), c.Line(c.node.Pos())
	if n := len(c.result.Leads); n > 0 && c.result.Leads[n-1].Name == lead.Name {
		c.result.Leads[n-1].Role = max(c.result.Leads[n-1].Role, lead.Role)
	} else {
		c.result.Leads = append(c.result.Leads, lead)
	}
}

// SeesAllUses reports whether every package of the module that mentions the type obj is in c.Program.
func (c *Context) SeesAllUses(obj types.Object) bool {
	return c.Module != nil && slices.ContainsFunc(c.Module.Leads, func(l Lead) bool { return l.Name == typeuse.NameOf(obj) })
}

// Public reports whether another module can get at obj, which the program declares
// at package level. With one package in view, it misses what other packages lead to.
func (c *Context) Public(obj types.Object) bool {
	if name, ok := obj.(*types.TypeName); ok && c.Module != nil && slices.Contains(c.Module.Published, typeuse.NameOf(name)) {
		return true
	}
	u := c.UnitAt(obj.Pos())
	if u == nil || !u.IsLibrary() || u.IsTest(obj.Pos()) {
		return false
	}
	name, _ := obj.(*types.TypeName)
	return obj.Exported() || name != nil && typeuse.APIOf(u)[name]
}

// UnitAt returns the unit of c.Program that holds pos, or nil.
func (c *Context) UnitAt(pos token.Pos) *Unit {
	if i := slices.IndexFunc(c.units, func(u *Unit) bool { return u.File(pos) != nil }); i >= 0 {
		return c.units[i]
	}
	return nil
}

// In returns c as it is for the package of c.Program that holds pos.
func (c *Context) In(pos token.Pos) *Context {
	if c.File(pos) != nil {
		return c
	}
	there := *c
	there.Unit, there.shared = c.UnitAt(pos), nil
	return &there
}

// library records whether a package is one.
type library bool

// IsLibrary reports whether code outside the user's modules may use the package:
// it is a plugin, or it is neither a command, under internal nor part of an application.
func (u *Unit) IsLibrary() bool {
	return bool(*source.Shared(u, func(*source.Package) *library {
		if u.Types.Name() == "main" {
			return new(library(!u.IsCommand()))
		}
		return new(library(!u.Settings.Application && !strings.HasSuffix(u.Types.Name(), "_test") && !isInternal(u.Dir)))
	}))
}

// isInternal reports whether dir lies under a folder called internal within its module.
func isInternal(dir string) bool {
	gomod, _ := config.FindUp(dir, "go.mod") // Without one, nothing says who may import it.
	rel, err := filepath.Rel(filepath.Dir(gomod), dir)
	return gomod != "" && err == nil && slices.Contains(strings.Split(filepath.ToSlash(rel), "/"), "internal")
}

// Facts returns what the package contributes to the view of its module.
func (u *Unit) Facts() []typeuse.Facts {
	defer u.Alone()()
	uses := typeuse.Of(u)
	code := uses.Code
	code.Mentions = typeuse.Mentions(u.Package)
	if u.IsLibrary() {
		code.Published = typeuse.APIOf(u).Names()
	}
	return []typeuse.Facts{code, uses.Tests}
}
