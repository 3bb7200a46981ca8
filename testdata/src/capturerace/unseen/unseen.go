// Package unseen has the kinds of race that the documentation says are not found.
package unseen

import (
	"bytes"
	"sync"
	"time"

	"example.com/xlib/foreign"
)

//go:noinline
func use[T any](T) {}

func LeavesTheStreamEarly() {
	sent, out := 0, make(chan int, 8)
	go func() {
		defer close(out)
		for i := range 8 {
			sent++
			out <- i
		}
	}()
	for range out {
		break
	}
	use(sent)
}

func ThroughAnAlias() {
	n := 0
	p := &n
	go func() { *p = 1 }()
	use(n)
}

var global int

func PackageLevel() {
	go func() { global = 1 }()
	use(global)
}

func IndexesThatCollide() {
	counts := make([]int, 1)
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() { counts[i/4]++ })
	}
	wg.Wait()
}

func OneReceiveForTwo() {
	var up, down int
	over := make(chan bool, 2)
	go func() {
		up = 1
		over <- true
	}()
	go func() {
		down = 1
		over <- true
	}()
	<-over
	use(up + down)
}

func MethodsOfAnotherModule() {
	var wg sync.WaitGroup
	set, stack := foreign.Set{}, new(foreign.Stack)
	for _, word := range []string{"a", "b", "c"} {
		wg.Go(func() {
			stack.Push(word)
			set.Insert(word)
		})
	}
	wg.Wait()
}

func BufferIsGivenAsAWriter() {
	var out bytes.Buffer
	go func() { foreign.Dump(&out) }()
	time.Sleep(time.Millisecond)
	use(out.Len())
}
