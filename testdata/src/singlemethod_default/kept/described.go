package kept

// marker is an empty struct, so it costs nothing.
// Its receiver is never used.
type marker struct{} // declined `describes marker as a type`

func (marker) Do() {}

func described() {
	do(marker{})
}
