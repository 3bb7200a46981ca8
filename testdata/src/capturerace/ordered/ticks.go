package ordered

import (
	"net"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"example.com/xlib/foreign"
)

func AsksOnEachTick() {
	var ready atomic.Bool
	n, left := 0, 2
	go func() {
		n++
		ready.Store(true)
	}()
	for range time.Tick(time.Millisecond) {
		if ready.Load() {
			use(n)
			left--
		}
		if left == 0 {
			break
		}
	}
}

func awaitsTheLastTick(over func(), wait func()) {
	n := 0
	go func() {
		for range time.Tick(time.Millisecond) {
			if time.Now().IsZero() {
				continue
			}
			n = 1
			over()
			return
		}
	}()
	wait()
	use(n)
}

func WritesOnTheLastTick() {
	var wg sync.WaitGroup
	wg.Add(1)
	awaitsTheLastTick(wg.Done, wg.Wait)
}

func OneReceiveThatTellsWho() {
	n, over := 0, make(chan bool, 2)
	go func() {
		n = 1
		over <- true
	}()
	go func() {
		time.Sleep(time.Minute)
		over <- false
	}()
	if <-over {
		use(n)
	}
}

func ServerKeepsStepWithItsClient() {
	var line foreign.Line
	line.Open()
	var err error
	go func() {
		conn := line.Accept()
		conn.Read(make([]byte, 1))
		_, err = strconv.Atoi("1")
		use(err)
		conn.Read(make([]byte, 1))
	}()
	_, err = net.ParseMAC("")
	line.Say("a")
	line.Say("b")
}

func callsOnceFromALoop(f func()) {
	for _, w := range words {
		if w == "bb" {
			f()
			return
		}
	}
}

func CallbackThatEndsTheLoop() {
	n := 0
	callsOnceFromALoop(func() { go func() { n++ }() })
}
