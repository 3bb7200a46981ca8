// Package boolean has functions that sorts call and that must stay as they are.
package boolean

import (
	"go/token"
	"net/netip"
	"sort"
)

type row struct{ key, other int }

func askedLess(a, b row) bool  { return a.key < b.key }
func storedLess(a, b row) bool { return a.key < b.key }
func taggedLess(a, b row) bool { return a.key < b.key }
func mixedLess(a, b int) bool  { return a < b }
func beats(a, b row) bool      { return a.key < b.key }
func looseLess(a, b row) bool  { return a.key <= b.key }
func skewLess(a, b row) bool   { return a.key < b.other }

func namedLess(a, b row) (ok bool) {
	defer func() { ok = !ok }()
	return a.key < b.key
}

func turnedLess(a, b row) bool {
	a, b = b, a
	return a.key < b.key
}

func deepLess(a, b row) bool {
	if a.key != b.key {
		return a.key < b.key
	}
	return deepLess(row{key: a.other}, row{key: b.other})
}

func Uses(s []row) bool {
	stored := storedLess
	sort.Slice(s, func(i, j int) bool { return askedLess(s[i], s[j]) })           // declined `more than sorting`
	sort.Slice(s, func(i, j int) bool { return storedLess(s[i], s[j]) })          // declined `more than sorting`
	sort.Slice(s, func(i, j int) bool { return deepLess(s[i], s[j]) })            // declined `more than sorting`
	sort.Slice(s, func(i, j int) bool { return taggedLess(s[i], s[j]) })          // declined `outside this build`
	sort.Slice(s, func(i, j int) bool { return mixedLess(s[i].key, s[j].other) }) // declined `not given the same key`
	return askedLess(s[0], s[1]) && stored(s[0], s[1])
}

func Bodies(s []row, names []string) {
	sort.Slice(s, func(i, j int) bool { return looseLess(s[i], s[j]) })                     // declined `not a strict order`
	sort.Slice(s, func(i, j int) bool { return skewLess(s[i], s[j]) })                      // declined `no plain three-way form`
	sort.Slice(s, func(i, j int) bool { return turnedLess(s[i], s[j]) })                    // declined `no plain three-way form`
	sort.Slice(s, func(i, j int) bool { return namedLess(s[i], s[j]) })                     // declined `named result`
	sort.Slice(names, func(i, j int) bool { return token.IsExported(names[i] + names[j]) }) // declined `no three-way form`
}

func takenLess(a, b row) bool  { return a.key < b.key }
func hiddenLess(a, b row) bool { return a.key < b.key }
func twinLess(a, b row) bool   { return a.key < b.key }
func lessTwin(a, b row) bool   { return a.other < b.other }
func citedLess(a, b row) bool  { return a.key < b.key }

// plainLess gives false for equal keys.
func plainLess(a, b row) bool { return a.key < b.key }

var compareTaken = netip.Addr.Compare

// Names leaves s in the order of citedLess.
func Names(s []row, compareHidden int) {
	sort.Slice(s, func(i, j int) bool { return beats(s[i], s[j]) })      // declined `a name with no three-way form`
	sort.Slice(s, func(i, j int) bool { return takenLess(s[i], s[j]) })  // declined `cannot be called compareTaken`
	sort.Slice(s, func(i, j int) bool { return hiddenLess(s[i], s[j]) }) // declined `cannot be called compareHidden`
	sort.Slice(s, func(i, j int) bool { return twinLess(s[i], s[j]) })   // declined `cannot be called compareTwin`
	sort.Slice(s, func(i, j int) bool { return lessTwin(s[i], s[j]) })   // declined `cannot be called compareTwin`
	sort.Slice(s, func(i, j int) bool { return plainLess(s[i], s[j]) })  // declined `true or false`
	sort.Slice(s, func(i, j int) bool { return citedLess(s[i], s[j]) })  // declined `comment elsewhere`
}

type ranked interface{ rankLess(row) bool }

type options struct{ compareKey bool }

type wrapper struct {
	row
	options
}

func (r row) rankLess(other row) bool { return r.key < other.key }
func (r row) keyLess(other row) bool  { return r.key < other.key }

func addressLess(a, b *row) bool {
	if a == b {
		return false
	}
	return a.key < b.key
}

func (r *row) countingLess(other *row) bool { return r.count() < other.count() }

func (r *row) count() int {
	r.other++
	return r.key
}

func Methods(s []row, w wrapper) (ranked, bool) {
	sort.Slice(s, func(i, j int) bool { return s[i].rankLess(s[j]) })       // declined `through an interface`
	sort.Slice(s, func(i, j int) bool { return s[i].keyLess(s[j]) })        // declined `cannot be called compareKey`
	sort.Slice(s, func(i, j int) bool { return addressLess(&s[i], &s[j]) }) // declined `uses the address`
	sort.Slice(s, func(i, j int) bool { return s[i].countingLess(&s[j]) })  // declined `uses the address`
	return s[0], w.compareKey
}
