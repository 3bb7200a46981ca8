// Package singlemethod defines an analyzer that replaces types which only carry
// one method with func values.
//
//	type greeter struct{ name string }
//
//	func (g greeter) ServeHTTP(w http.ResponseWriter, r *http.Request) {
//		fmt.Fprint(w, "hello ", g.name)
//	}
//
//	func Greet(name string) http.Handler { return greeter{name} }
//
// becomes
//
//	func Greet(name string) http.Handler {
//		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
//			fmt.Fprint(w, "hello ", name)
//		})
//	}
//
// A fix rewrites every use of a type or none. A func cannot be compared, hashed,
// printed or marshalled as a struct can, so the analyzer follows the value: the
// fix is safe if nothing can notice, unsafe if something may, and not offered if
// the package itself compares the value.
//
// Types that importers can name, errors, Stringers, marshalers and functional options
// are left alone. So is a type that reads better than its func would: one with state,
// a long method, a telling name or a sibling that stays.
package singlemethod
