package kept

type idle struct{} // declined `each use would repeat the conversion`

func (idle) Do() {}

func repeated() {
	do(idle{})
	do(idle{})
}
