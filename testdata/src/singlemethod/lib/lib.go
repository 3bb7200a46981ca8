// Package lib stands for a library whose source the analyzer does not read.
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

func Pull(h Hook) { h.Fire() }
