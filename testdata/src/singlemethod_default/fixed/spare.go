package fixed

// Implementations that nothing uses yet go along, or they would be left implementing nothing.
type rounding interface{ round(cents int) int } // want `\(down, toStep and exact\)`

type down struct{}

func (down) round(cents int) int { return cents / 100 * 100 }

type toStep struct{ step int }

func (t toStep) round(cents int) int { return cents / t.step * t.step }

type exact struct{}

var _ rounding = exact{}

func (exact) round(cents int) int { return cents }

func rounded(r rounding) int { return r.round(250) }

var _ = rounded(down{})
