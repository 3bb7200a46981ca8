package kept

type greeting struct{} // declined `ExampleTask teaches the type`

func (greeting) Do() { println("hello") }

func ExampleTask() {
	do(greeting{})
}
