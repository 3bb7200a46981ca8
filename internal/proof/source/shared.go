package source

// A Holder is a [Package], or anything that embeds one.
type Holder interface{ Source() *Package }

// Source returns p.
func (p *Package) Source() *Package { return p }

// Shared returns the one T of a package, built on first use. Such a value
// works lazily and without locks, so the caller must be within [Package.Alone].
func Shared[T any](in Holder, build func(*Package) *T) *T {
	p := in.Source()
	for _, built := range p.shared {
		if value, ok := built.(*T); ok {
			return value
		}
	}
	value := build(p)
	p.shared = append(p.shared, value)
	return value
}

// Alone waits until nothing else uses the values of [Shared], and keeps it so until done is called.
func (p *Package) Alone() (done func()) {
	p.turn.Lock()
	return p.turn.Unlock
}
