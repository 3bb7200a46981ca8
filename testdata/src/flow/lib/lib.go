package lib

type Plain interface{ Act() }

type Config struct{ Plain Plain }

var Last Plain

func TakePlain(p Plain)    { Last = p }
func Dump(any)             {}
func Same[T comparable](T) {}

func Call(p Plain) { call(p) }

func call(p Plain) { p.Act() }

func Probe(p Plain) {
	if closer, ok := p.(interface{ Close() }); ok {
		closer.Close()
	}
}

func Equal(p, q Plain) bool { return p == q }
