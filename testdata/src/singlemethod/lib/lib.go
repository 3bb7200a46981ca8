// Package lib stands for a package that the analyzer knows by its summary.
package lib

import "fmt"

// Job comes with an adapter.
type Job interface{ Do(n int) int }

type JobFunc func(n int) int

func (f JobFunc) Do(n int) int { return f(n) }

func Try(j Job) { fmt.Println(j.Do(3)) }

// Hook has none.
type Hook interface{ Fire() }

func Ring(h Hook) { h.Fire() }

// TwiceFunc has the name and the shape of an adapter, but does more.
type TwiceFunc func()

func (f TwiceFunc) Fire() { f(); f() }

var _ Hook = TwiceFunc(nil)
