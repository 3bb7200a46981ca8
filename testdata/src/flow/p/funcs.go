package p

import "example.com/flow/lib"

type fetcher struct {
	quiet, loud, foreign, unkeyed, shared func(lib.Plain)
	Open                                  func(lib.Plain)
}

type lookalike struct{ shared func(lib.Plain) }

func call(p lib.Plain) { p.Act() }
func dump(p lib.Plain) { lib.Dump(p) }

func setQuiet(f *fetcher, fn func(lib.Plain)) { f.quiet = fn }

func funcValues(f *fetcher) {
	*f = fetcher{quiet: call, loud: call, foreign: call, unkeyed: call, shared: call, Open: call}
	_ = fetcher{nil, nil, nil, dump, nil, nil}
	setQuiet(f, func(lib.Plain) {})
	f.loud, f.foreign = dump, lib.TakePlain

	f.quiet(probe{})   // want `unnoticed`
	f.loud(probe{})    // want `inspected`
	f.foreign(probe{}) // want `escaped: passed to f.foreign`
	f.unkeyed(probe{}) // want `inspected`
	f.shared(probe{})  // want `escaped: passed to f.shared`
	f.Open(probe{})    // want `escaped: passed to f.Open`

	changed := call
	replace(&changed)
	changed(probe{}) // want `escaped: passed to changed`
}

func replace(fn *func(lib.Plain)) { *fn = lib.TakePlain }

func Apply(fn func(lib.Plain)) { fn(probe{}) } // want `escaped: passed to fn`

func supplier() func() lib.Plain {
	return func() lib.Plain { return probe{} } // want `unnoticed`
}

func Supplier() func() lib.Plain {
	return func() lib.Plain { return probe{} } // want `escaped: returned by a function that is used as a value`
}

func dumpResult(fn func() lib.Plain) { lib.Dump(fn()) }

func suppliers() {
	supplier()().Act()
	dumpResult(func() lib.Plain { return probe{} }) // want `inspected`
	lib.Dump(func() lib.Plain { return probe{} })   // want `escaped: returned by a function that is used as a value`
	for _, test := range []struct{ build func() lib.Plain }{
		{func() lib.Plain { return probe{} }}, // want `unnoticed`
	} {
		test.build().Act()
	}
}
