package rewrite

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var (
	// blandVerbs are methods that say nothing of what is done.
	blandVerbs = strings.Fields("apply call do exec execute handle invoke perform process run")
	// prepositions are methods that finish the type's name, as in factorial.of.
	prepositions = strings.Fields("at for from of")
	// commandNouns end the name of a type that is called after what it does.
	commandNouns = strings.Fields("action case cmd command handler op operation use")
	// things end like the name of an agent, and are none.
	things = strings.Fields("banner buffer character cluster container counter customer folder footer header layer letter member number order owner parameter peer player pointer server timer user")
	// roleNouns say only that a type is there to have a method.
	roleNouns = strings.Fields("args basic default factory helper impl job manager params service simple svc task util utils")
)

// functionName names the function that replaces a type whose method is only called, and reserves the name.
func (w *writer) functionName(t *throwaway.Type) (string, error) {
	name := verbFor(t.Name(), t.Decl.Name.Name, len(t.Fields) == 0 || isAction(t.Signature()))
	if name == "" {
		return "", rule.NotTheSmell(readsWorse("%s is data that has a method, not the arguments of a call", t.Name()))
	}
	abroad := slices.ContainsFunc(t.Sites, func(made *throwaway.Site) bool { return !w.Together(t.Decl.Pos(), made.At.Node().Pos()) })
	if name = unexported(name); abroad || t.Named.Obj().Exported() {
		name = exported(name)
	}
	if name == t.Name() {
		return name, nil
	}
	hidden := slices.ContainsFunc(t.Uses, func(u *throwaway.Use) bool {
		pos := u.At.Node().Pos()
		return w.Together(t.Decl.Pos(), pos) && w.Lookup(pos, name) != nil
	})
	top := w.File(t.Spec.Pos()).Syntax.Name.End()
	owner, taken := w.reserved[reservation{name: name}]
	if hidden || taken && owner != t.At || !token.IsIdentifier(name) || name == "init" || w.newFix(top).FreshName(top, name) != name {
		return "", readsWorse("the function would be called %s, which is taken", name)
	}
	w.reserved[reservation{name: name}] = t.At
	return name, nil
}

// isAction reports whether a method is called for what it does: it returns nothing, or only an error.
func isAction(sig *types.Signature) bool {
	return sig.Results().Len() == 0 || sig.Results().Len() == 1 && typekind.IsError(sig.Results().At(0).Type())
}

// isAgent reports whether the name of a type is that of something which does a job, as a builder or a factory does.
func isAgent(typeName string) bool {
	words := wordsOf(typeName)
	if len(words) == 0 {
		return false
	}
	last := words[len(words)-1]
	return slices.Contains(roleNouns, last) || strings.HasSuffix(last, "er") && !slices.Contains(things, last) || strings.HasSuffix(last, "ator")
}

// verbFor joins the names of a type and its method into that of a function, in any case:
//
//	NameFormatter, Format      FormatName
//	CreateUserCommand, Run     CreateUser
//	backupJob, run             runBackup
//
// Unless the type is known to be behaviour, it returns "" for the name of a thing, such as Pool.
func verbFor(typeName, method string, isBehaviour bool) string {
	words, verb := camelWord.FindAllString(typeName, -1), wordsOf(method)
	words = slices.DeleteFunc(words, func(word string) bool { return word == "" })
	in := func(list []string) func(string) bool {
		return func(word string) bool { return slices.Contains(list, strings.ToLower(word)) }
	}
	isDoer := func(word string) bool {
		word = strings.ToLower(word)
		stem := strings.TrimRight(verb[0], "ey")
		return len(stem) > 1 && strings.HasPrefix(word, stem) && (strings.HasSuffix(word, "er") || strings.HasSuffix(word, "or") || word == verb[0])
	}
	if len(verb) == 0 || len(words) == 0 {
		return ""
	}
	last, bland := words[len(words)-1], len(verb) == 1 && slices.Contains(blandVerbs, verb[0])
	join := func(head string, words []string) string {
		for _, word := range words {
			head += exported(word)
		}
		return head
	}
	switch {
	case len(verb) == 1 && slices.Contains(prepositions, verb[0]) && isBehaviour:
		return typeName
	case bland && in(commandNouns)(last) && !isDoer(last):
		if rest := slices.DeleteFunc(slices.Clone(words), in(commandNouns)); len(rest) > 1 {
			return join("", rest)
		}
	case !isBehaviour && !bland && !slices.ContainsFunc(words, isDoer) && !isAgent(typeName):
		return ""
	}
	rest := slices.DeleteFunc(words, func(word string) bool { return isDoer(word) || in(roleNouns)(word) || in(verb)(word) })
	if len(verb) > 1 && isAgent(typeName) || len(verb) > 2 {
		return method
	}
	if len(verb) > 1 {
		first := len(verb[0])
		return join(method[:first], rest) + method[first:]
	}
	return join(method, rest)
}
