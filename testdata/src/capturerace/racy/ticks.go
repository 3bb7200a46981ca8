package racy

import (
	"sync/atomic"
	"time"
)

func pause() { time.Sleep(5 * time.Millisecond) }

func countsLateBeats(beat func() bool, job func()) int {
	late, quit := 0, make(chan bool)
	go func() {
		for {
			select {
			case <-quit:
				return
			case <-time.After(time.Millisecond):
				if !beat() {
					late++ // want `goroutine writes late while line \d+ reads it`
				}
			}
		}
	}()
	job()
	close(quit)
	return late
}

func ClosingIsNoWait() { use(countsLateBeats(func() bool { return false }, pause)) }

func showsProgress(step func(), show func(int32)) {
	var steps int32
	go func() {
		for range 3 {
			step()
			atomic.AddInt32(&steps, 1) // want `goroutine writes steps while line \d+ reads it`
		}
	}()
	ticker := time.NewTicker(time.Millisecond)
	defer ticker.Stop()
	for range ticker.C {
		now := steps
		if show(now); now == 3 {
			break
		}
	}
}

func ReadsOnEachTick() { showsProgress(pause, use[int32]) }
