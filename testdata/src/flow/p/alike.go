package p

// Struct types that are written alike are identical, yet each has fields of its own.

type inAlike interface{ Act() }

func alikeButUnused() bool {
	var first struct{ alike inAlike }
	return first.alike == nil
}

func alikeAndCompared() bool {
	var a, b struct{ alike inAlike }
	a.alike = probe{} // want `^compared`
	return a == b
}
