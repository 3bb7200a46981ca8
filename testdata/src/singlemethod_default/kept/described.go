package kept

// marker is an empty struct, so it costs nothing.
// Its receiver is never used.
type marker struct{} // declined `a comment describes the type`

func (marker) Do() {}

func described() {
	do(marker{})
}
