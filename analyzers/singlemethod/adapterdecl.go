package singlemethod

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// adapterName returns a free name such as readerFunc or readFunc.
func (s *survey) adapterName(t *carrier) (string, error) {
	bases := []string{t.decl.Name.Name}
	if iface, ok := types.Unalias(t.conversion().iface).(*types.Named); ok {
		bases = slices.Insert(bases, 0, iface.Obj().Name())
	}
	top := s.File(t.spec.Pos()).Syntax.Name.End()
	for _, base := range bases {
		name := unexported(base) + "Func"
		if _, taken := s.reserved[reservation{name: name}]; !taken && s.NewFix().FreshName(top, name) == name {
			return name, nil
		}
	}
	return "", fmt.Errorf("the adapter's name is taken: %sFunc", unexported(bases[0]))
}

// adapterDecl returns the declarations of the new adapter, as they read in place of t.
func (w *writer) adapterDecl(t *carrier) string {
	pos, sig := t.spec.Pos(), t.adapted()
	funcType := w.fix.Type(pos, sig)
	taken := map[string]bool{}
	pick := func(names ...string) string {
		for _, name := range names {
			if name != "" && name != "_" && !taken[name] {
				taken[name] = true
				return name
			}
		}
		return "arg" + strconv.Itoa(len(taken))
	}
	var params, args []string
	for i := range sig.Params().Len() {
		param := sig.Params().At(i)
		typeText := w.fix.Type(pos, param.Type())
		name := pick(param.Name(), t.signature().Params().At(i).Name(), initial(typeText), "arg"+strconv.Itoa(i))
		arg := name
		if sig.Variadic() && i == sig.Params().Len()-1 {
			typeText, arg = "..."+strings.TrimPrefix(typeText, "[]"), name+"..."
		}
		params, args = append(params, name+" "+typeText), append(args, arg)
	}
	receiver := pick("f", "fn", "call")
	results := strings.TrimPrefix(w.fix.Type(pos, types.NewSignatureType(nil, nil, nil, nil, sig.Results(), false)), "func()")
	body := fmt.Sprintf("%s(%s)", receiver, strings.Join(args, ", "))
	if results != "" {
		body = "return " + body
	}
	return fmt.Sprintf("type %s %s\n\nfunc (%s %[1]s) %[4]s(%s)%s { %s }",
		w.target.declare, funcType, receiver, t.decl.Name.Name, strings.Join(params, ", "), results, body)
}

// initial returns a one-letter name for a variable of the given type: r for *http.Request.
func initial(typeText string) string {
	name := strings.TrimLeft(typeText[strings.LastIndexAny(typeText, ".]")+1:], "*<-")
	for _, r := range strings.ToLower(name) {
		if unicode.IsLetter(r) {
			return string(r)
		}
	}
	return ""
}
