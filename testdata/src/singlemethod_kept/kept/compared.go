package kept

import "fmt"

type Hook interface{ Fire() }

type HookFunc func()

func (f HookFunc) Fire() { f() }

type equal struct{} // declined `cannot be compared, and a value of Hook is compared at compared.go:\d+`

func (equal) Fire() {}

func comparisons() {
	var a Hook = equal{}
	fmt.Println(a == a)
}
