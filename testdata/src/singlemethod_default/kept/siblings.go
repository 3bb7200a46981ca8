package kept

type open struct{} // declined `its sibling Shut stays`

func (open) Do() { println("open") }

type Shut struct{}

func (Shut) Do() { println("shut") }

func siblings() { do(open{}) }
