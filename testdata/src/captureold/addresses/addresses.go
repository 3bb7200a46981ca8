package addresses

import "fmt"

type account struct {
	id  int
	key [2]byte
}

func (a *account) number() int { return a.id }

func (a *account) print() { fmt.Println(a.id) }

func (a *account) enrol(in *bank) { in.accounts = append(in.accounts, a) }

type bank struct {
	accounts []*account
	largest  *account
}

type wrapper struct{ account }

var accounts = []account{{7, [2]byte{1, 1}}, {3, [2]byte{2, 2}}}

func pointers() {
	byID := map[int]*account{}
	for _, a := range accounts {
		byID[a.id] = &a // want `byID has the address of a`
	}
	var ids []*int
	for _, a := range accounts {
		id := &a.id // want `ids has the address of a`
		ids = append(ids, id)
	}
	var keys [][]byte
	for _, a := range accounts {
		keys = append(keys, a.key[:]) // want `keys has the address of a`
	}
	var counts []*int
	for i := 0; i < 2; i++ {
		counts = append(counts, &i) // want `counts has the address of i`
	}
	fmt.Println(byID[7].id, *ids[0], keys[0], *counts[0])
}

func (b *bank) findLargest() {
	for _, a := range accounts {
		if b.largest == nil || a.id > b.largest.id {
			b.largest = &a // want `b.largest has the address of a`
		}
	}
}

func methods() {
	var numbers []func() int
	for _, a := range accounts {
		numbers = append(numbers, a.number) // want `numbers has the address of a`
	}
	for _, w := range []wrapper{{accounts[0]}, {accounts[1]}} {
		defer w.print() // want `deferred call has the address of w`
	}
	var b bank
	for _, a := range accounts {
		a.enrol(&b) // want `b.accounts has the address of a`
	}
	b.findLargest()
	fmt.Println(numbers[0](), b.accounts[0].id, b.largest.id)
}

func Concurrent(out chan<- *account) {
	for _, a := range accounts {
		go a.print() // want `goroutine has the address of a`
	}
	for _, a := range accounts {
		go fmt.Println(&a) // want `goroutine has the address of a`
	}
	for _, a := range accounts {
		out <- &a // want `out has the address of a`
	}
}

func Run() {
	pointers()
	methods()
}
