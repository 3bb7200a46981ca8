package constraints

type Number interface {
	~int | ~int8 | ~int64 | ~uint8 | ~float64
}
