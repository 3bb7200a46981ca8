// Package methodref defines an analyzer that replaces closures which only
// forward their arguments.
//
//	strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) })
//
// becomes
//
//	strings.FieldsFunc(s, unicode.IsSpace)
//
// A closure looks its callee up at each call, and a func value once, when it is
// made. So the closure stays where the receiver or func variable may change in
// between, may be nil, or would be copied. It also stays where the two types
// differ, and where the callee can see its caller: through recover,
// runtime.Caller or t.Helper, or because it logs the place of the call.
package methodref
