// Package lib stands for a library that the analyzer knows by its summary.
package lib

import "fmt"

// Job comes with an adapter.
type Job interface{ Do(n int) int }

type JobFunc func(n int) int

func (f JobFunc) Do(n int) int { return f(n) }

func Try(j Job) { fmt.Println(j.Do(3)) }

// A Shelf gives back the job that it was given.
type Shelf struct{ job Job }

func (s *Shelf) Put(j Job) { s.job = j }

func (s *Shelf) Get() Job { return s.job }

// Hook has none.
type Hook interface{ Fire() }

var Pulled []Hook

func Pull(h Hook) { Pulled = append(Pulled, h) }

// Ring only calls its hook, as its summary says.
func Ring(h Hook) { h.Fire() }

// TwiceFunc has the name and the shape of an adapter, but does more.
type TwiceFunc func()

func (f TwiceFunc) Fire() { f(); f() }
