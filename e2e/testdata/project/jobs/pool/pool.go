package pool

type Pool struct{}

func (*Pool) Submit(f func()) { go f() }
